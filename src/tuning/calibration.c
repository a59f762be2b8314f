#include "tuning/calibration.h"

#include "core/complex_double.h"
#include "core/decibel.h"

enum { FEWEST_SYMBOLS = 1 << 16, SYMBOLS_PER_CENTROID = 256, PREDISTORTION_STEPS = 8 };

/* What came out, by the label that went in. */
typedef struct {
    double *count;
    double complex *sum;
    double total, energy, output_power;
} record;

static double complex point(const bl_constellation *points, size_t k)
{
    return CMPLX(points->i[k], points->q[k]);
}

static double power_of(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static bl_status observe(bl_chain *chain, const bl_tuning *tuning, size_t symbols, bl_arena *arena,
                         record *out, bl_error *error)
{
    const bl_constellation *const points = tuning->expected;
    const bl_frame_view view = bl_chain_view(chain);
    const bl_cells *const cells = view.cells;
    const size_t frames = symbols / cells->count;
    double output_power;
    *out = (record){.total = (double)symbols};
    BL_NEW(out->count, points->size, arena, error);
    BL_NEW(out->sum, points->size, arena, error);
    bl_chain_tune(chain, tuning);
    bl_chain_observe(chain, (bl_observers){.output_power = &output_power});
    for (uint64_t frame = 0; frame < frames; frame++) {
        bl_chain_send(chain, &(bl_random){0, BL_POINT_CALIBRATION, .frame = frame}, 0);
        out->output_power += output_power / (double)frames;
        for (size_t s = 0; s < cells->count; s++) {
            size_t label = 0;
            for (size_t b = 0; b < points->bits; b++)
                label = label << 1 | view.label_planes[b * cells->stride + s];
            const double complex y = CMPLX((double)cells->i[s], (double)cells->q[s]);
            out->count[label]++;
            out->sum[label] += y;
            out->energy += power_of(y);
        }
    }
    bl_chain_observe(chain, (bl_observers){0});
    return BL_OK;
}

/* The least-squares gain from `points` to the output, and the power that it leaves unexplained. */
static double complex fit(const record *seen, const bl_constellation *points, double *distortion)
{
    double complex correlation = 0;
    double energy = 0;
    for (size_t k = 0; k < points->size; k++) {
        correlation += seen->sum[k] * conj(point(points, k));
        energy += seen->count[k] * power_of(point(points, k));
    }
    *distortion = fmax(0, seen->energy - power_of(correlation) / energy) / seen->total;
    return correlation / energy;
}

/* The centroids over the gain; or, given the points that were sent, those less the centroids'
 * errors. */
static bl_status move_points(const record *seen, const bl_constellation *nominal,
                             const bl_constellation *sent, bl_arena *arena,
                             const bl_constellation **out, bl_error *error)
{
    double *i, *q, ignored;
    const double complex gain = fit(seen, nominal, &ignored);
    BL_NEW(i, nominal->size, arena, error);
    BL_NEW(q, nominal->size, arena, error);
    for (size_t k = 0; k < nominal->size; k++) {
        const double complex centroid = seen->sum[k] / (seen->count[k] * gain);
        const double complex moved =
            sent ? point(sent, k) + point(nominal, k) - centroid : centroid;
        i[k] = creal(moved);
        q[k] = cimag(moved);
    }
    return bl_constellation_create(i, q, nominal->size, arena, out, error);
}

static double distortion_over_signal(const record *seen, const bl_constellation *nominal)
{
    double distortion;
    const double complex gain = fit(seen, nominal, &distortion);
    return distortion / power_of(gain);
}

/* Past saturation the outer points cannot get there, and the steps lead astray. So the best is
 * kept. */
static bl_status predistort(bl_chain *chain, bl_tuning *tuning, size_t symbols, bl_arena *arena,
                            record *best, bl_error *error)
{
    const bl_constellation *const nominal = tuning->expected, *sent = nominal;
    bl_tuning trial = *tuning;
    record seen = *best;
    for (size_t step = 0; step < PREDISTORTION_STEPS; step++) {
        BL_TRY(move_points(&seen, nominal, sent, arena, &sent, error));
        BL_TRY(bl_mapper_create(sent, arena, &trial.sender, error));
        BL_TRY(observe(chain, &trial, symbols, arena, &seen, error));
        if (distortion_over_signal(&seen, nominal) < distortion_over_signal(best, nominal)) {
            *best = seen;
            tuning->sender = trial.sender;
        }
    }
    return BL_OK;
}

bl_status bl_calibrate(const bl_link *link, bl_chain *chain, double ibo_db, bl_arena *arena,
                       bl_tuning *tuning, bl_error *error)
{
    const bl_constellation *const nominal = bl_link_points(link);
    const bool needs_centroids = link->tuning.predistorts || link->tuning.uses_centroids;
    const size_t symbols =
        BL_MAX((size_t)FEWEST_SYMBOLS, needs_centroids ? SYMBOLS_PER_CENTROID * nominal->size : 0);
    record seen;
    *tuning = bl_plain_tuning(link);
    tuning->ibo_db = ibo_db;
    BL_TRY(observe(chain, tuning, symbols, arena, &seen, error));
    if (link->tuning.predistorts)
        BL_TRY(predistort(chain, tuning, symbols, arena, &seen, error));
    if (link->tuning.uses_centroids) {
        BL_TRY(move_points(&seen, nominal, NULL, arena, &tuning->expected, error));
        BL_TRY(bl_mapper_create(tuning->expected, arena, &tuning->receiver, error));
    }
    const double complex gain = fit(&seen, tuning->expected, &tuning->distortion);
    tuning->gain_i = creal(gain);
    tuning->gain_q = cimag(gain);
    tuning->obo_db = -bl_to_db(seen.output_power);
    return BL_OK;
}
