/* A channel that the library does not know, added through channel/channel.h alone.
 *
 * It is Gilbert and Elliott's: a Markov chain is in a good or a bad state at each cell, and in the
 * bad one the cell is lost. It has properties, a workspace, a state from cell to cell, and a law.
 */
#include "sim/runner.h"
#include "tests/support.h"
#include "theory/capacity.h"

/* The chances of leaving the good and the bad state. A quarter of the cells are then bad. */
#define TO_BAD 0.01
#define TO_GOOD 0.03
#define BAD_SHARE (TO_BAD / (TO_BAD + TO_GOOD))

typedef struct {
    uint32_t *words;
    float *gains;
} toy_workspace;

static bl_channel_properties properties(const bl_channel_options *options)
{
    (void)options;
    return (bl_channel_properties){.has_gains = true, .has_memory = true, .has_long_fades = true};
}

static bl_status create_workspace(const bl_channel *channel, bl_arena *memory, void **workspace,
                                  bl_error *failure)
{
    toy_workspace *w;
    BL_NEW(w, 1, memory, failure);
    BL_NEW(w->words, bl_round_up(channel->use.cells, BL_RANDOM_GROUP), memory, failure);
    BL_NEW(w->gains, bl_round_up(channel->use.cells, BL_PADDING), memory, failure);
    *workspace = w;
    return BL_OK;
}

/* Each frame starts in the steady state. */
static void apply(const bl_channel *channel, void *workspace, const bl_passage *passage,
                  bl_cells *cells)
{
    (void)channel;
    const toy_workspace *w = workspace;
    BL_KERNEL(bl_random_words, passage->tier)
    (passage->random, BL_STREAM_FADING, w->words, cells->count);
    bool is_bad = false;
    for (size_t s = 0; s < cells->count; s++) {
        const double chance = s == 0 ? BAD_SHARE : is_bad ? 1 - TO_GOOD : TO_BAD;
        is_bad = w->words[s] * 0x1p-32 < chance;
        w->gains[s] = is_bad ? 0 : 1;
        cells->i[s] *= w->gains[s];
        cells->q[s] *= w->gains[s];
    }
    cells->gain_i = cells->gain_q = w->gains;
    BL_KERNEL(bl_add_gaussian, passage->tier)
    (passage->random, BL_STREAM_NOISE, (float)sqrt(cells->n0 / 2), cells->i, cells->q,
     cells->count);
}

static bl_fading_law law(const bl_channel *channel, bl_law_detail detail)
{
    (void)channel, (void)detail;
    return (bl_fading_law){2, .power = {1, 0}, .weight = {1 - BAD_SHARE, BAD_SHARE}};
}

static const bl_channel_kind gilbert_elliott = {
    .summary = "bursts of lost cells",
    .steps = &(const bl_channel_steps){.properties = properties,
                                       .create_workspace = create_workspace,
                                       .apply = apply,
                                       .law = law},
};

static const bl_link *link_on_toy(bl_link_request request)
{
    bl_link_inputs inputs = {catalogue(), request};
    const bl_link *link;
    OK(bl_channel_create(&gilbert_elliott, &request.channel, &arena, &inputs.loaded.channel,
                         &error));
    OK(bl_link_create(&inputs, &arena, &link, NULL, &error));
    return link;
}

static bl_counts counts_of(const bl_link *link, size_t threads, double snr_db, size_t frames)
{
    bl_runner *runner;
    OK(bl_runner_create(link, (bl_machine){bl_simd_best(), threads}, &arena, &runner, &error));
    OK(bl_runner_run(runner, &(bl_run_of_frames){{1, 0, 1}, snr_db, 0, frames, UINT64_MAX},
                     &error));
    return bl_runner_counts(runner, UINT64_MAX);
}

/* Without noise, a frame of BPSK is right unless a lost bit was a 1. The forward recursion sums
 * over the states. Independent losses would leave 0.1% of these frames right, and bursts leave 48%.
 */
TEST(its_state_gives_the_frame_error_rate_of_the_markov_chain)
{
    enum { BITS = 50, FRAMES = 20000 };
    double good = 1 - BAD_SHARE, bad = BAD_SHARE / 2;
    for (size_t n = 1; n < BITS; n++) {
        const double next_good = good * (1 - TO_BAD) + bad * TO_GOOD;
        bad = (good * TO_BAD + bad * (1 - TO_GOOD)) / 2;
        good = next_good;
    }
    const double fer = 1 - good - bad;
    bl_link_request request = default_link();
    request.constellation = "bpsk";
    request.codec.frame_bits = BITS;
    const bl_link *link = link_on_toy(request);
    const bl_counts counts = counts_of(link, 1, 100, FRAMES);
    NEAR((double)counts.frame_errors / FRAMES, fer, 4 * sqrt(fer * (1 - fer) / FRAMES));
    const bl_counts threaded = counts_of(link, 3, 100, FRAMES);
    assert_memory_equal(threaded.tallies, counts.tallies, sizeof counts.tallies);
}

TEST(its_law_gives_the_capacity_of_an_erasure_channel)
{
    bl_link_request request = default_link();
    request.constellation = "qam16";
    const bl_fading_law gains = bl_channel_law(link_on_toy(request)->channel, BL_LAW_FINE);
    bl_capacity *capacity;
    OK(bl_capacity_create(constellation("qam16"), &gains, (bl_machine){bl_simd_best(), 1}, &arena,
                          &capacity, &error));
    NEAR(bl_capacity_at(capacity, 40, BL_MEASURE_BICM).bicm, 4 * (1 - BAD_SHARE), 1e-6);
}

/* The channel carries 3/4 of the bits. The interpolated demapper, which takes no gains, stands
 * aside and the loop is refused, on the strength of the channel's properties alone. */
TEST(a_standards_link_runs_on_it)
{
    bl_link_request request = default_link();
    request.modcod = "dvbs2x/16apsk-7/15/short";
    request.codec.interleaver = "random";
    const bl_link *link = link_on_toy(request);
    assert_string_equal(bl_names_at(bl_demapper_names, link->modem->chosen), "exact");
    assert_int_equal(counts_of(link, 1, 25, 10).frame_errors, 0);
    request.modcod = "dvbs2/16apsk-8/9/short";
    assert_int_equal(counts_of(link_on_toy(request), 1, 25, 10).frame_errors, 10);

    request.tuning.loop.is_on = true;
    const bl_link_inputs inputs = {catalogue(), request, {.channel = link->channel}};
    REFUSED(bl_link_create(&inputs, &arena, &link, NULL, &error), "pll: with fading");
}

int main(void)
{
    RUN(T(its_state_gives_the_frame_error_rate_of_the_markov_chain),
        T(its_law_gives_the_capacity_of_an_erasure_channel), T(a_standards_link_runs_on_it));
}
