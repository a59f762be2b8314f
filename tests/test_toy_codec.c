/* A codec that the library does not know, added through codec/codec.h alone: each payload bit is
 * sent in three symbols, and their LLRs are added. */
#include "core/bits.h"
#include "sim/runner.h"
#include "tests/support.h"

#include <gsl/gsl_cdf.h>

enum { BITS = 10, COPIES = 3, SYMBOLS = BITS * COPIES };

typedef struct {
    uint8_t sent[BITS], decided[BITS];
} toy_workspace;

static bl_status create_workspace(const bl_codec *codec, bl_simd tier, bl_arena *memory,
                                  void **workspace, bl_error *failure)
{
    (void)codec, (void)tier;
    toy_workspace *w;
    BL_NEW(w, 1, memory, failure);
    *workspace = w;
    return BL_OK;
}

static void encode(void *workspace, const uint8_t *payload, uint8_t *planes)
{
    toy_workspace *w = workspace;
    bl_bits_unpack(payload, BITS, w->sent);
    for (size_t s = 0; s < SYMBOLS; s++)
        planes[s] = w->sent[s % BITS];
}

/* NOLINTNEXTLINE(readability-non-const-parameter): bl_codec_steps sets the type */
static bool decode(void *workspace, size_t round, const float *llr_planes, float *prior_planes)
{
    (void)round, (void)prior_planes;
    toy_workspace *w = workspace;
    for (size_t bit = 0; bit < BITS; bit++) {
        float sum = 0;
        for (size_t s = bit; s < SYMBOLS; s += BITS)
            sum += llr_planes[s];
        w->decided[bit] = sum < 0;
    }
    return false;
}

static bl_frame_outcome count_errors(void *workspace)
{
    const toy_workspace *w = workspace;
    return (bl_frame_outcome){.bit_errors =
                                  (uint32_t)bl_bits_count_differences(w->sent, w->decided, BITS)};
}

static const bl_codec repetition = {
    .steps = &(const bl_codec_steps){create_workspace, encode, decode, count_errors},
    .payload_bits = BITS,
    .information_bits = BITS,
    .sent_bits = SYMBOLS,
    .planes = 1,
    .symbols = SYMBOLS,
    .is_coded = true,
};

static bl_link_parts parts_for(const char *points, const char *channel)
{
    const bl_channel_options options = default_link().channel;
    bl_link_parts parts = {.codec = &repetition, .framing = BL_PLAIN_FRAMING};
    OK(bl_channel_create(bl_channel_kind_at(index_of(bl_channel_names, channel)), &options, &arena,
                         &parts.channel, &error));
    const bl_modem_options modem = {constellation(points),
                                    .has_gains = parts.channel->properties.has_gains};
    OK(bl_modem_create(&modem, &arena, &parts.modem, &error));
    return parts;
}

/* On these channels the bits of a frame fail independently. */
static void check_error_rate(const char *channel, double esn0_db, double ber)
{
    enum { FRAMES = 40000 };
    const bl_link_parts parts = parts_for("bpsk", channel);
    const bl_link *link;
    bl_runner *runner;
    OK(bl_link_compose(&parts, &arena, &link, &error));
    NEAR(bl_link_efficiency(link), 1.0 / COPIES, 1e-15);
    OK(bl_runner_create(link, (bl_machine){bl_simd_best(), 2}, &arena, &runner, &error));
    OK(bl_runner_run(runner, &(bl_run_of_frames){{1, 0, 1}, esn0_db, 0, FRAMES, UINT64_MAX},
                     &error));
    const double fer = 1 - pow(1 - ber, BITS);
    NEAR((double)bl_runner_counts(runner, UINT64_MAX).frame_errors / FRAMES, fer,
         4 * sqrt(fer * (1 - fer) / FRAMES));
}

/* Q(sqrt(2 L Es/N0)) for L copies. */
TEST(on_awgn_it_gains_the_energy_of_its_copies)
{
    check_error_rate("awgn", 0, gsl_cdf_ugaussian_Q(sqrt(2 * COPIES)));
}

/* Maximal-ratio combining of three branches: p^3 (1 + 3 (1 - p) + 6 (1 - p)^2), where p is the
 * error rate of one. */
TEST(on_rayleigh_fading_it_has_the_diversity_of_its_copies)
{
    const double p = (1 - sqrt(0.5)) / 2;
    check_error_rate("rayleigh", 0, pow(p, 3) * (1 + 3 * (1 - p) + 6 * pow(1 - p, 2)));
}

TEST(a_modem_that_it_does_not_fill_is_refused)
{
    const bl_link_parts parts = parts_for("qpsk", "awgn");
    const bl_link *link;
    assert_int_equal(bl_link_compose(&parts, &arena, &link, &error), BL_FAILED);
}

int main(void)
{
    RUN(T(on_awgn_it_gains_the_energy_of_its_copies),
        T(on_rayleigh_fading_it_has_the_diversity_of_its_copies),
        T(a_modem_that_it_does_not_fill_is_refused));
}
