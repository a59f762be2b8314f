/* No MODCOD has a floor that the decoder makes by throwing a good word away.
 *
 * Each is run well past its waterfall, and every frame that it loses there is replayed. The replay
 * counts failed checks by the plain definition, not as the decoders do. A loss is the decoder's
 * fault if BCH could have finished any iteration that has the fewest. */
#include "io/results.h"
#include "study/replay.h"
#include "tests/support.h"

static const char *wildcard;

typedef struct {
    double above_db;
    int frames;
} trial;

static const trial normal_frames = {0.4, 25000}, short_frames = {0.7, 100000};

static bl_results *replay(const char *modcod, double esn0_db, unsigned long frame)
{
    char snr_text[32], frame_text[32];
    snprintf(snr_text, sizeof snr_text, "%.2f", esn0_db);
    snprintf(frame_text, sizeof frame_text, "%lu", frame);
    bl_study *study;
    bl_results *trace;
    bl_replayed outcome;
    OK(bl_study_new(BL_REPLAY, &study, &error));
    OK(bl_study_set(study, "modcod", modcod, &error));
    OK(bl_study_set(study, "esn0", snr_text, &error));
    OK(bl_study_set(study, "frame", frame_text, &error));
    OK(bl_replay(study, NULL, &trace, &outcome, &error));
    bl_study_destroy(study);
    assert_true(outcome.bit_errors > 0);
    return trace;
}

static bool was_thrown_away(const char *modcod, double esn0_db, unsigned long frame, size_t t)
{
    bl_results *trace = replay(modcod, esn0_db, frame);
    double fewest = HUGE_VAL, wrong = HUGE_VAL;
    for (size_t row = 0; row < trace->rows; row++)
        fewest = fmin(fewest, AT(trace, row, "failed_checks"));
    for (size_t row = 0; row < trace->rows; row++)
        if (AT(trace, row, "failed_checks") == fewest)
            wrong = fmin(wrong, AT(trace, row, "wrong_information_bits"));
    bl_results_destroy(trace);
    print_message("    frame %lu: at best %.0f failed checks, with %.0f wrong information bits\n",
                  frame, fewest, wrong);
    return wrong <= (double)t;
}

static size_t bch_strength(const bl_modcod *modcod)
{
    for (size_t c = 0; c < catalogue()->code_count; c++)
        if (strcmp(catalogue()->codes[c].name, modcod->code) == 0)
            return catalogue()->codes[c].bch_t;
    FAIL("%s has no code", modcod->name);
}

TEST(no_frame_fails_whose_best_iteration_bch_could_finish)
{
    size_t modcods = 0, frames = 0, lost = 0, losing_modcods = 0, thrown_away = 0;
    for (size_t m = 0; m < catalogue()->modcod_count; m++) {
        if (!is_chosen_modcod(m, wildcard))
            continue;
        const bl_modcod *modcod = &catalogue()->modcods[m];
        const trial own = strstr(modcod->name, "/short") ? short_frames : normal_frames;
        const bl_results *found =
            job("threshold", "modcod=%s fer=0.3 precision=0.02", modcod->name);
        const double esn0_db = round(100 * (AT(found, 0, "threshold_db") + own.above_db)) / 100;
        const bl_results *run = job("simulate", "modcod=%s esn0=%.2f max_frames=%d errors=1e9",
                                    modcod->name, esn0_db, own.frames);
        const size_t errors = (size_t)AT(run, 0, "frame_errors");
        print_message("%-28s %6.2f dB: %zu of %.0f frames lost, %.0f retried\n", modcod->name,
                      esn0_db, errors, AT(run, 0, "frames"), AT(run, 0, "retries"));
        size_t replayed = 0;
        char *end;
        for (const char *at = bl_results_text(run, 0, "failed_frames"); *at; at = end, replayed++)
            thrown_away +=
                was_thrown_away(modcod->name, esn0_db, strtoul(at, &end, 10), bch_strength(modcod));
        assert_int_equal(replayed, errors);
        assert_int_equal(AT(run, 0, "frames"), own.frames);
        modcods++;
        frames += (size_t)own.frames;
        lost += errors;
        losing_modcods += errors > 0;
    }
    print_message("in all: %zu MODCODs, %zu frames; %zu lost in %zu MODCODs; %zu thrown away\n",
                  modcods, frames, lost, losing_modcods, thrown_away);
    assert_true(modcods > 0);
    assert_int_equal(thrown_away, 0);
}

/* An argument chooses the MODCODs by a wildcard. */
int main(int count, char **arguments)
{
    wildcard = count > 1 ? arguments[1] : NULL;
    RUN(T(no_frame_fails_whose_best_iteration_bch_could_finish));
}
