#include "evolution/label_bits.h"

#include "theory/outputs.h"

#include <string.h>

/* Outputs are first sorted by how sure they are, into bins far finer than a density's levels. */
enum { BINS = 512 };
#define BINS_PER_LLR 8.0F

/* Half a million symbols: about 0.02 dB. */
enum { MEASURED_FRAMES = 32 };

typedef struct {
    size_t bits;
    double weight[BL_MAX_LABEL_BITS][BINS], wrong[BL_MAX_LABEL_BITS][BINS];
} sorted_outputs;

/* A float's exponent and first four bits of mantissa are a quick logarithm. */
static size_t bin_of(double crossover)
{
    const float rounded = (float)crossover, half = 0.5F;
    uint32_t own, highest;
    memcpy(&own, &rounded, sizeof own);
    memcpy(&highest, &half, sizeof highest);
    return BL_MIN((highest - own) >> 19, BINS - 1U);
}

static void see_output(void *context, const bl_output *output)
{
    sorted_outputs *const sorted = context;
    for (size_t b = 0; b < sorted->bits; b++) {
        const double right = output->of_bit[b], crossover = right < 0.5 ? right : fabs(1 - right);
        const size_t bin = bin_of(crossover);
        sorted->weight[b][bin] += output->weight;
        sorted->wrong[b][bin] += output->weight * crossover;
    }
}

/* A demapper's LLRs need not be true ones, so each bin takes the share of its bits that are wrong.
 */
static bl_status measure(const bl_label_source *source, double snr_db, sorted_outputs *sorted,
                         bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_tuning tuning;
    BL_TRY(bl_meter_tune(source->meter, snr_db, &scratch, &tuning, error));
    for (uint64_t frame = 0; frame < MEASURED_FRAMES; frame++) {
        const bl_frame_view view = bl_meter_send(source->meter, &tuning, snr_db, frame);
        for (size_t b = 0, at = 0; b < sorted->bits; b++) {
            for (size_t s = 0; s < view.symbols->stride; s++, at++) {
                const float llr = view.llr_planes[at];
                const size_t bin = (size_t)fminf(BINS - 1, fabsf(llr) * BINS_PER_LLR);
                sorted->weight[b][bin]++;
                sorted->wrong[b][bin] += (llr < 0) != view.label_planes[at];
            }
        }
    }
    return BL_OK;
}

static bl_status fill_lane(const bl_label_source *source, double snr_db, size_t lane,
                           bl_density *of_label_bits, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const bl_constellation *const points = bl_link_points(source->link);
    const bl_fading_law law = bl_channel_law(source->link->channel, BL_LAW_FINE);
    sorted_outputs *sorted;
    BL_NEW(sorted, 1, &scratch, error);
    sorted->bits = points->bits;
    BL_TRY(source->meter ? measure(source, snr_db, sorted, error)
                         : bl_visit_outputs(points, &law, snr_db,
                                            (bl_output_visitor){see_output, sorted}, error));
    for (size_t b = 0; b < points->bits; b++) {
        double total = 0;
        for (size_t bin = 0; bin < BINS; bin++)
            total += sorted->weight[b][bin];
        for (size_t bin = 0; bin < BINS; bin++) {
            const double weight = sorted->weight[b][bin];
            if (weight > 1e-15 * total)
                bl_density_add(source->rules, fmin(0.5, sorted->wrong[b][bin] / weight),
                               weight / total, lane, &of_label_bits[b]);
        }
    }
    return BL_OK;
}

bl_status bl_label_densities(const bl_label_source *source, const double snr_db[BL_DENSITY_LANES],
                             bl_density *of_label_bits, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const size_t bits = bl_link_points(source->link)->bits;
    struct {
        bl_density own[BL_MAX_LABEL_BITS]; /* so that no two threads write to one vector */
        bl_status status;
        bl_error error;
    } * lanes;
    BL_NEW(lanes, BL_DENSITY_LANES, &scratch, error);
#pragma omp parallel for num_threads((int)source->threads) schedule(dynamic) if (!source->meter)
    for (size_t lane = 0; lane < BL_DENSITY_LANES; lane++)
        lanes[lane].status =
            fill_lane(source, snr_db[lane], lane, lanes[lane].own, &lanes[lane].error);
    memset(of_label_bits, 0, bits * sizeof *of_label_bits);
    for (size_t lane = 0; lane < BL_DENSITY_LANES; lane++) {
        if (lanes[lane].status != BL_OK) {
            *error = lanes[lane].error;
            return lanes[lane].status;
        }
        for (size_t b = 0; b < bits; b++)
            for (size_t level = 0; level < BL_DENSITY_LEVELS; level++)
                of_label_bits[b].mass[level] += lanes[lane].own[b].mass[level];
    }
    return BL_OK;
}
