#include "tuning/meter.h"

#include "core/root.h"
#include "theory/shannon.h"
#include "tuning/calibration.h"

#include <gsl/gsl_cdf.h>

enum { FRAMES_FOR_BACK_OFF = 3 };

struct bl_meter {
    const bl_link *link; /* without its codes */
    bl_chain *chain;
    bl_simd tier;
    uint64_t seed;
    const bl_monitor *monitor;
    bl_status status;
    bl_error error;
};

bl_status bl_meter_create(const bl_link *link, bl_simd tier, const bl_monitor *monitor,
                          bl_arena *arena, bl_meter **out, bl_error *error)
{
    bl_meter *meter;
    BL_NEW(meter, 1, arena, error);
    *meter = (bl_meter){.tier = tier, .monitor = monitor};
    *out = meter;
    BL_TRY(bl_link_without_codes(link, BL_METER_SYMBOLS, arena, &meter->link, error));
    return bl_chain_create(meter->link, tier, arena, &meter->chain, error);
}

bl_status bl_meter_status(const bl_meter *meter, bl_error *error)
{
    if (meter->status != BL_OK)
        *error = meter->error;
    return meter->status;
}

static bool may_go_on(bl_meter *meter)
{
    if (meter->status == BL_OK)
        meter->status =
            bl_monitor_report(meter->monitor, "measuring the rate", (double)NAN, &meter->error);
    return meter->status == BL_OK;
}

void bl_meter_reseed(bl_meter *meter, uint64_t seed)
{
    meter->seed = seed;
}

bl_frame_view bl_meter_send(bl_meter *meter, const bl_tuning *tuning, double snr_db, uint64_t frame)
{
    if (frame == 0)
        bl_chain_tune(meter->chain, tuning);
    bl_chain_send(meter->chain, &(bl_random){meter->seed, BL_POINT_METER, .frame = frame},
                  bl_from_db(-snr_db));
    bl_chain_demap(meter->chain, NULL);
    return bl_chain_view(meter->chain);
}

/* I(B; Y) is at least 1 - E log2(1 + e^-L), where L is the LLR in favour of the bit that was sent.
 */
bl_measured_rate bl_meter_rate(bl_meter *meter, const bl_tuning *tuning, double snr_db,
                               size_t frames)
{
    const size_t bits = bl_link_points(meter->link)->bits;
    bl_measured_rate measured = {0};
    double squares = 0;
    for (uint64_t frame = 0; frame < frames && may_go_on(meter); frame++) {
        const bl_frame_view view = bl_meter_send(meter, tuning, snr_db, frame);
        const size_t stride = view.symbols->stride;
        double rate = 0;
        for (size_t b = 0; b < bits; b++) {
            const double lost = BL_KERNEL(bl_information_lost, meter->tier)(
                view.label_planes + b * stride, view.llr_planes + b * stride, stride);
            measured.rates.bit[b] += (1 - lost / (double)stride) / (double)frames;
            rate += 1 - lost / (double)stride;
        }
        measured.rates.bicm += rate / (double)frames;
        squares += rate * rate / (double)frames;
    }
    if (frames > 1)
        measured.margin =
            gsl_cdf_tdist_Pinv(0.975, (double)frames - 1) *
            sqrt(fmax(0, squares - pow(measured.rates.bicm, 2)) / ((double)frames - 1));
    return measured;
}

/* A function of one variable, for the solvers. The meter keeps any failure. */
typedef struct {
    bl_meter *meter;
    double snr_db, rate;
    size_t frames; /* 0 for the ratio of signal to noise and distortion, in place of the rate */
} trial;

static double merit_of_back_off(double ibo_db, void *context)
{
    const trial *const t = context;
    bl_meter *const meter = t->meter;
    BL_SCRATCH scratch = {0};
    bl_tuning tuning;
    if (!may_go_on(meter))
        return 0;
    meter->status =
        bl_calibrate(meter->link, meter->chain, ibo_db, &scratch, &tuning, &meter->error);
    if (meter->status != BL_OK)
        return 0;
    return t->frames ? bl_meter_rate(meter, &tuning, t->snr_db, t->frames).rates.bicm
                     : -bl_to_db(bl_tuned_n0(&tuning, bl_from_db(-t->snr_db)));
}

/* The ratio of signal to noise and distortion peaks close to the rate, and at any SNR. The rate has
 * the last word, unless the link is so good that too few symbols are in doubt to measure it. */
static bl_status find_back_off(bl_meter *meter, double snr_db, double *ibo_db, bl_error *error)
{
    trial t = {meter, .snr_db = snr_db};
    *ibo_db = bl_find_maximum(merit_of_back_off, &t, 0, 3, BL_LEAST_IBO_DB, BL_MOST_IBO_DB, 0.2);
    t.frames = FRAMES_FOR_BACK_OFF;
    if (merit_of_back_off(*ibo_db, &t) < 0.995 * (double)bl_link_points(meter->link)->bits)
        *ibo_db = bl_find_maximum(merit_of_back_off, &t, *ibo_db, 0.5, BL_LEAST_IBO_DB,
                                  BL_MOST_IBO_DB, 0.1);
    *ibo_db = round(100 * *ibo_db) / 100; /* so that it can be given again as it is printed */
    return bl_meter_status(meter, error);
}

bl_status bl_meter_tune(bl_meter *meter, double snr_db, bl_arena *arena, bl_tuning *tuning,
                        bl_error *error)
{
    const bl_link *const link = meter->link;
    BL_TRY(bl_meter_status(meter, error));
    *tuning = bl_plain_tuning(link);
    if (link->channel->properties.has_amplifier) {
        double ibo_db = link->tuning.ibo_db;
        if (isnan(ibo_db))
            BL_TRY(find_back_off(meter, snr_db, &ibo_db, error));
        BL_TRY(bl_calibrate(meter->link, meter->chain, ibo_db, arena, tuning, error));
    }
    if (link->tuning.loop.is_on)
        bl_tune_loop(&link->tuning.loop, bl_from_db(-snr_db), meter->tier, tuning);
    return BL_OK;
}

static double surplus(double snr_db, void *context)
{
    const trial *const t = context;
    bl_meter *const meter = t->meter;
    BL_SCRATCH scratch = {0};
    bl_tuning tuning;
    meter->status = bl_meter_tune(meter, snr_db, &scratch, &tuning, &meter->error);
    if (meter->status != BL_OK)
        return 0;
    return bl_meter_rate(meter, &tuning, snr_db, t->frames).rates.bicm - t->rate;
}

bl_status bl_meter_snr_for_rate(bl_meter *meter, double rate, size_t frames, double tolerance_db,
                                double *snr_db, bl_error *error)
{
    trial t = {meter, .rate = rate, .frames = frames};
    *snr_db = bl_find_rising_root(surplus, &t, bl_shannon_esn0_db(rate) - 1, 100, tolerance_db);
    return bl_meter_status(meter, error);
}
