#include "channel/ofdm/multipath.h"

#include "channel/noise.h"
#include "channel/ofdm/ofdm.h"

/* A channel's `fitted`. Its `loaded` are its bl_paths. */
typedef struct {
    bl_carriers carriers;
    const bl_ofdm *waveform; /* NULL unless that is simulated */
} tables;

static bl_channel_properties properties(const bl_channel_options *options)
{
    return (bl_channel_properties){.has_gains = true,
                                   .has_memory = true,
                                   .has_carriers = true,
                                   .has_ofdm_waveform = options->ofdm.is_in_time};
}

bl_status bl_multipath_take(bl_channel *channel, const bl_paths *paths, bl_error *error)
{
    const bl_ofdm_options *const ofdm = &channel->options.ofdm;
    BL_TRY(bl_ofdm_check(ofdm, error));
    const double most = (ofdm->is_in_time ? 1 : ofdm->guard) * (double)ofdm->fft_size;
    if (paths->longest > most)
        return BL_REFUSE(
            error, "channel: its echoes last %.4g us, and %s %.4g us%s",
            paths->longest / bl_samples_per_us(ofdm),
            ofdm->is_in_time ? "a symbol" : "the guard interval", most / bl_samples_per_us(ofdm),
            ofdm->is_in_time ? "" : "; only the ofdm waveform of a simulation models that");
    channel->loaded = paths;
    return BL_OK;
}

static bl_status fit(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    const bl_ofdm_options *const ofdm = &channel->options.ofdm;
    tables *own;
    BL_NEW(own, 1, arena, error);
    channel->fitted = own;
    BL_TRY(bl_carriers_create(ofdm, channel->use.carrier_sets, arena, &own->carriers, error));
    if (!ofdm->is_in_time)
        return BL_OK;
    return bl_ofdm_create(ofdm, &own->carriers, channel->loaded, channel->use.reach, arena,
                          &own->waveform, error);
}

/* The workspace is floats: the cells' gains, and then the waveform's scratch. */
static bl_status create_workspace(const bl_channel *channel, bl_arena *arena, void **workspace,
                                  bl_error *error)
{
    const tables *const own = channel->fitted;
    const size_t stride = bl_round_up(channel->use.cells, BL_PADDING);
    float *floats;
    BL_NEW(floats, stride + (own->waveform ? bl_ofdm_scratch(own->waveform) : 0), arena, error);
    *workspace = floats;
    return BL_OK;
}

static void apply(const bl_channel *channel, void *workspace, const bl_passage *passage,
                  bl_cells *cells)
{
    const tables *const own = channel->fitted;
    const bl_paths *const paths = channel->loaded;
    float *const gains = workspace;
    if (own->waveform) {
        bl_ofdm_pass(own->waveform, passage->random, passage->tier, passage->times, gains,
                     gains + cells->stride, cells);
        return;
    }
    const uint32_t period = (uint32_t)(BL_PILOT_PERIOD * own->carriers.cells);
    const uint32_t offset = (uint32_t)bl_random_offset(passage->random, BL_OFFSET_CARRIER, period);
    for (size_t s = 0; s < cells->count; s++) {
        const size_t carrier = own->carriers.carrier_of[(passage->times[s] + offset) % period];
        gains[s] = sqrtf((float)paths->powers[carrier]);
    }
    bl_apply_gains(gains, cells);
    bl_add_noise(passage, cells);
}

/* Carriers of nearly the same gain share a node at their mean power. */
static bl_fading_law law_of(const bl_channel *channel, bl_law_detail detail)
{
    const size_t carriers = bl_carrier_count(&channel->options.ofdm);
    const size_t bins = detail == BL_LAW_FINE ? BL_MAX_FADING_NODES - 2 : 12;
    const double *const powers = ((const bl_paths *)channel->loaded)->powers;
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

const bl_channel_steps bl_multipath_steps = {properties, fit, create_workspace, apply,
                                             .law = law_of};
