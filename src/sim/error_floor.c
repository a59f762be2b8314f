/* On AWGN and on Rayleigh fading, ln FER falls ever faster with the SNR in dB, or at a steady rate.
 * A floor is a stretch where it surely falls much more slowly than it did before. */
#include "sim/error_floor.h"

#include <math.h>

/* The slope on a floor is under this share of the waterfall's. */
#define FLOOR_SLOPE 0.4

/* The waterfall's slope is taken only over a sure fall by this factor, as between close probes it
 * is mostly noise. */
#define LEAST_DROP 3.0

/* A stretch is judged only if the waterfall would have fallen by this factor along it. */
#define LEAST_FALL 20.0

/* A probe with fewer errors than this gives no lower limit: Wilson's would be too high. */
enum { LEAST_ERRORS = 6 };

/* The logarithms of Wilson's limits of the FER, at two standard deviations. */
static bl_interval log_limits(const bl_probe *probe)
{
    const double frames = (double)probe->frames, errors = (double)probe->frame_errors;
    const double spread = 2 * sqrt(errors * (1 - errors / frames) + 1);
    return (bl_interval){errors < LEAST_ERRORS ? -HUGE_VAL
                                               : log((errors + 2 - spread) / (frames + 4)),
                         log((errors + 2 + spread) / (frames + 4))};
}

const bl_probe *bl_find_error_floor(const bl_probe *probes, size_t count, double fer)
{
    bl_interval limits[BL_MAX_PROBES];
    for (size_t p = 0; p < count; p++)
        limits[p] = log_limits(&probes[p]);
    double steepest = 0; /* the fall per dB that is sure somewhere before probe p */
    for (size_t p = 0; p < count; p++) {
        for (size_t before = 0; before < p; before++)
            if (limits[before].low - limits[p].high >= log(LEAST_DROP))
                steepest = fmax(steepest, (limits[before].low - limits[p].high) /
                                              (probes[p].snr_db - probes[before].snr_db));
        for (size_t after = p + 1; after < count; after++) {
            const double waterfall = steepest * (probes[after].snr_db - probes[p].snr_db);
            if (limits[after].low >= log(fer / 2) && waterfall >= log(LEAST_FALL) &&
                limits[p].high - limits[after].low < FLOOR_SLOPE * waterfall)
                return &probes[after];
        }
    }
    return NULL;
}
