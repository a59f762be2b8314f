/* nuc1d: the same Gray-labelled levels on both axes, symmetric about zero. */
#include "optimizer/optimize.h"

#include "core/decibel.h"

#include <nlopt.h>
#include <string.h>

enum { MOST_LEVELS = 256, MOST_EVALUATIONS = 5000 };

bl_names bl_family_names(void)
{
    static const char *const names[] = {"nuc1d"};
    return BL_NAMES(names);
}

bl_status bl_optimize_check(const bl_optimize_options *options, bl_error *error)
{
    const size_t bits = bl_bits_for(options->size);
    if (options->size != (size_t)1 << bits || bits % 2 != 0 || bits < 4)
        return BL_REFUSE(error, "size: nuc1d needs a power of 4 from 16 on");
    return BL_OK;
}

typedef struct {
    size_t axis_bits;
    double n0;
    bl_optimum *out;
} problem;

/* `positive` holds the levels above zero, outermost first, at any scale. */
static double objective(unsigned count, const double *positive, double *gradient, void *context)
{
    const problem *const p = context;
    double levels[MOST_LEVELS] = {0}, slopes[MOST_LEVELS], power = 0, along = 0;
    for (size_t r = 0; r < count; r++)
        power += 2 * positive[r] * positive[r] / count;
    const double scale = 1 / sqrt(power);
    for (size_t r = 0; r < count; r++) {
        levels[bl_gray(r)] = scale * positive[r];
        levels[bl_gray(r) + count] = -scale * positive[r];
    }
    const double bicm = 2 * bl_axis_rates(levels, p->axis_bits, p->n0, slopes).bicm;
    for (size_t r = 0; r < count; r++)
        along += 2 * slopes[r] * levels[r] / count;
    for (size_t r = 0; gradient && r < count; r++)
        gradient[r] = 4 * scale * (slopes[bl_gray(r)] - along * levels[bl_gray(r)]);

    bl_optimum *const out = p->out;
    out->bicm = fmax(out->bicm, bicm);
    if (out->evaluations < MOST_EVALUATIONS)
        out->history[out->evaluations++] = out->bicm;
    return bicm;
}

bl_status bl_optimize(const bl_optimize_options *options, double esn0_db, bl_arena *arena,
                      bl_optimum *out, bl_error *error)
{
    problem p = {bl_bits_for(options->size) / 2, bl_from_db(-esn0_db), out};
    const size_t half = ((size_t)1 << p.axis_bits) / 2;
    double levels[MOST_LEVELS], best;
    *out = (bl_optimum){.parameters = ""};
    BL_NEW(out->history, MOST_EVALUATIONS, arena, error);
    for (size_t r = 0; r < half; r++)
        levels[r] = 1 - ((double)r + 0.5) / (double)half;

    nlopt_opt solver = nlopt_create(NLOPT_LD_LBFGS, (unsigned)half);
    if (!solver)
        return BL_FAIL(error, "out of memory");
    nlopt_set_max_objective(solver, objective, &p);
    nlopt_set_ftol_abs(solver, 1e-13);
    nlopt_set_maxeval(solver, MOST_EVALUATIONS);
    nlopt_optimize(solver, levels, &best);
    nlopt_destroy(solver);

    out->start_bicm = out->history[0];
    for (size_t r = 0; r < half; r++) {
        levels[2 * half - 1 - r] = -levels[r];
        BL_TRY(bl_arena_format(arena, &out->parameters, error, "%.5g%s%s",
                               levels[r] / levels[half - 1], r ? " " : "", out->parameters));
    }
    return bl_constellation_from_levels(levels, p.axis_bits, arena, &out->points, error);
}
