#include "rare/waterfall/own_snr.h"

#include "channel/noise.h"
#include "core/decibel.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_erf.h>

/* The shares of the variance of a frame's fate that its own SNR is taken to explain. */
#define USUAL_SHARE 0.45
#define LARGEST_SHARE 0.75

/* One rung gives a noisy width, so it only has this weight against those before. */
#define WEIGHT_OF_RUNG 0.5

bool bl_few_numbers_decide(const bl_link *link)
{
    return !link->codec->is_coded || link->modem->options.uncoded_planes ||
           link->channel->properties.has_long_fades || link->tuning.loop.is_on;
}

bool bl_carries_own_snr(const bl_link *link)
{
    const bool has_noise_on_cells = !link->channel->properties.has_ofdm_waveform;
    return has_noise_on_cells && !bl_few_numbers_decide(link) &&
           link->symbols >= BL_FEWEST_CELLS_OF_OWN_SNR;
}

/* Of the own SNR of n cells. In the logarithm of its root, the noise along the signal has the
 * variance 1 / (2 n SNR), and that across it 1 / (4 n). */
static double deviation_db(const bl_link *link, double snr_db)
{
    return 20 / M_LN10 * sqrt((bl_from_db(-snr_db) + 0.5) / (2 * (double)link->symbols));
}

static double depth_of(double fer)
{
    return gsl_cdf_ugaussian_Qinv(fmin(0.99, fmax(1e-30, fer)));
}

bl_waterfall_model bl_first_model(const bl_link *link, double snr_db, double fer)
{
    return (bl_waterfall_model){snr_db, depth_of(fer),
                                deviation_db(link, snr_db) / sqrt(USUAL_SHARE)};
}

bl_waterfall_model bl_next_model(const bl_link *link, bl_waterfall_model lower, double snr_db,
                                 double fer)
{
    const double depth = depth_of(fer), steepest = sqrt(LARGEST_SHARE) / deviation_db(link, snr_db);
    const double seen = fmax(0, (depth - lower.depth) / (snr_db - lower.snr_db));
    const double slope = WEIGHT_OF_RUNG * seen + (1 - WEIGHT_OF_RUNG) / lower.width_db;
    return (bl_waterfall_model){snr_db, depth, 1 / fmin(steepest, slope)};
}

/* By Stein's lemma it is the fall of ln FER over one deviation. */
double bl_mean_shortfall(const bl_link *link, bl_waterfall_model model, double snr_db)
{
    if (!bl_carries_own_snr(link))
        return 0;
    const double depth = model.depth + (snr_db - model.snr_db) / model.width_db;
    return gsl_sf_hazard(depth) * deviation_db(link, model.snr_db) / model.width_db;
}
