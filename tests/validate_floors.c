/* No built-in link has a floor of the decoder's making.
 *
 * Each is run well past its waterfall, and the frames that it loses there are replayed. The replay
 * counts failed checks by the plain definition, not as the decoders do. A loss is the decoder's
 * fault if BCH could have finished any iteration that has the fewest. Nor may sum-product decode
 * many of them with ease. */
#include "io/results.h"
#include "sim/counts.h"
#include "study/replay.h"
#include "tests/all_links.h"

enum { WITH_EASE = 35 };

static const link_list *chosen;

typedef struct {
    size_t frames, lost, replayed, thrown_away, easy;
} tally;

/* The caller destroys the trace. */
static bl_results *replay(const named_link *link, const char *decoder, double esn0_db,
                          unsigned long frame, bl_replayed *outcome)
{
    char settings[256];
    snprintf(settings, sizeof settings, "%s decoder=%s esn0=%.2f frame=%lu", link->settings,
             decoder, esn0_db, frame);
    bl_study *study;
    bl_results *trace;
    OK(bl_study_new(BL_REPLAY, &study, &error));
    OK(set_all(study, settings));
    OK(bl_replay(study, NULL, &trace, outcome, &error));
    bl_study_destroy(study);
    return trace;
}

static bool was_thrown_away(const named_link *link, double esn0_db, unsigned long frame)
{
    bl_replayed outcome;
    bl_results *const trace = replay(link, "fast", esn0_db, frame, &outcome);
    double fewest = HUGE_VAL, wrong = HUGE_VAL;
    assert_true(outcome.bit_errors > 0);
    for (size_t row = 0; row < trace->rows; row++)
        fewest = fmin(fewest, AT(trace, row, "failed_checks"));
    for (size_t row = 0; row < trace->rows; row++)
        if (AT(trace, row, "failed_checks") == fewest)
            wrong = fmin(wrong, AT(trace, row, "wrong_information_bits"));
    bl_results_destroy(trace);
    return link->bch_t > 0 && wrong <= (double)link->bch_t;
}

static bool is_easy_for_sum_product(const named_link *link, double esn0_db, unsigned long frame)
{
    bl_replayed outcome;
    bl_results *const trace = replay(link, "bp", esn0_db, frame, &outcome);
    const double iterations = AT(trace, trace->rows - 1, "iteration");
    bl_results_destroy(trace);
    return outcome.bit_errors == 0 && iterations <= WITH_EASE;
}

/* Normal frames go 0.4 dB beyond their waterfall for 25 000 frames, and short ones 0.7 dB for
 * 100 000. Other lengths follow the same powers. */
static tally run_past_waterfall(const named_link *link)
{
    const double shortness = 64800 / (double)link->bits;
    const double above_db = round(4 * pow(shortness, 0.4)) / 10;
    const double esn0_db = round(100 * (waterfall_db(link) + above_db)) / 100;
    const bl_results *const run = job("simulate", "%s esn0=%.2f max_frames=%.0f errors=1e9",
                                      link->settings, esn0_db, fmin(5e5, 25000 * shortness));
    tally sum = {(size_t)AT(run, 0, "frames"), .lost = (size_t)AT(run, 0, "frame_errors")};
    char *end;
    for (const char *at = bl_results_text(run, 0, "failed_frames"); *at; at = end) {
        const unsigned long frame = strtoul(at, &end, 10);
        sum.replayed++;
        sum.thrown_away += was_thrown_away(link, esn0_db, frame);
        sum.easy += is_easy_for_sum_product(link, esn0_db, frame);
    }
    print_message(
        "%-28s %6.2f dB: %zu of %zu frames lost, %.0f retried; %zu thrown away, %zu easy\n",
        link->name, esn0_db, sum.lost, sum.frames, AT(run, 0, "retries"), sum.thrown_away,
        sum.easy);
    assert_int_equal(sum.replayed, BL_MIN(sum.lost, BL_LISTED_FAILURES));
    return sum;
}

TEST(the_decoder_adds_no_floor)
{
    size_t frames = 0, lost = 0, faulty = 0;
    for (const named_link *link = chosen->links; link < chosen->links + chosen->count; link++) {
        const tally own = run_past_waterfall(link);
        frames += own.frames;
        lost += own.lost;
        faulty += own.thrown_away > 0 || own.easy > 1 + own.replayed / 10;
    }
    print_message("in all: %zu links, %zu frames, %zu lost; %zu links are faulty\n", chosen->count,
                  frames, lost, faulty);
    assert_true(frames > 0);
    assert_int_equal(faulty, 0);
}

int main(int count, char **arguments)
{
    chosen = chosen_links(count, arguments);
    RUN(T(the_decoder_adds_no_floor));
}
