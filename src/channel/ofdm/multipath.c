/* Static paths under OFDM, carrier by carrier: each cell meets its carrier's gain, which the
 * receiver knows. */
#include "channel/channel.h"

void bl_multipath_apply(const bl_channel_pass *pass, bl_cells *cells)
{
    const bl_carriers *const carriers = &pass->channel->carriers;
    const double *const powers = pass->channel->options.paths->powers;
    const uint32_t period = (uint32_t)(BL_PILOT_PERIOD * carriers->cells);
    const uint32_t offset = (uint32_t)bl_random_offset(pass->random, BL_OFFSET_CARRIER, period);
    for (size_t s = 0; s < cells->count; s++)
        pass->scratch[s] =
            sqrtf((float)powers[carriers->carrier_of[(pass->times[s] + offset) % period]]);
    bl_apply_gains(pass, cells);
}

/* Carriers of nearly the same gain share a node at their mean power. */
bl_fading_law bl_multipath_law(const bl_channel_options *options, bl_law_detail detail)
{
    const size_t carriers = bl_carrier_count(&options->ofdm),
                 bins = detail == BL_LAW_FINE ? BL_MAX_FADING_NODES - 2 : 12;
    const double *const powers = options->paths->powers;
    double least = HUGE_VAL, most = 0, sums[BL_MAX_FADING_NODES] = {0},
           counts[BL_MAX_FADING_NODES] = {0};
    for (size_t k = 0; k < carriers; k++) {
        least = fmin(least, pow(powers[k], 0.25));
        most = fmax(most, pow(powers[k], 0.25));
    }
    for (size_t k = 0; k < carriers; k++) {
        const size_t bin =
            (size_t)((pow(powers[k], 0.25) - least) / (most - least + 1e-9) * (double)bins);
        sums[bin] += powers[k];
        counts[bin]++;
    }
    bl_fading_law law = {0};
    for (size_t bin = 0; bin < bins; bin++) {
        if (counts[bin] > 0) {
            law.power[law.count] = sums[bin] / counts[bin];
            law.weight[law.count++] = counts[bin] / (double)carriers;
        }
    }
    return law;
}
