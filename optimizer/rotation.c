/* The rate has many peaks in the angle, so all angles are scanned and the best is refined. In more
 * than two dimensions BOBYQA then turns that matrix in every plane. */
#include "optimizer/rotation.h"

#include "core/root.h"
#include "theory/capacity.h"
#include "tuning/meter.h"

#include <nlopt.h>
#include <stdio.h>

enum {
    SEARCH_FRAMES = 8,
    EVALUATIONS_PER_PLANE = 25,
    MOST_PLANES = BL_MAX_DIMENSIONS * (BL_MAX_DIMENSIONS - 1) / 2
};

typedef struct {
    const bl_rotation_request *request;
    bl_fading_law law;
    double esn0_db;
    bl_matrix base; /* that BOBYQA turns */
    double best_rate;
    bl_best_rotation *best;
    bl_arena *arena;
    bl_status status;
    bl_error *error;
} search;

/* The rate at s->esn0_db or, with `finds_snr`, the SNR for the requested rate. */
static bl_status evaluate(const search *s, const bl_matrix *matrix, bool finds_snr, double *out,
                          bl_error *error)
{
    const bl_rotation_request *const request = s->request;
    BL_SCRATCH scratch = {0};
    if (matrix->dimensions == 2) {
        bl_capacity *capacity;
        BL_TRY(bl_capacity_create_rotated(request->link.loaded.points, matrix, &s->law,
                                          request->search.machine, &scratch, &capacity, error));
        const bl_rates rates =
            finds_snr ? (bl_rates){0} : bl_capacity_at(capacity, s->esn0_db, request->measure);
        *out = finds_snr ? bl_capacity_esn0_db(capacity, request->rate, request->measure)
                         : bl_rate_of(&rates, request->measure);
        return BL_OK;
    }
    bl_link_inputs inputs = request->link;
    const bl_link *link;
    bl_meter *meter;
    inputs.loaded.rotation = matrix;
    BL_TRY(bl_link_create(&inputs, &scratch, &link, NULL, error));
    BL_TRY(bl_meter_create(link, request->search.machine.tier, NULL, &scratch, &meter, error));
    bl_meter_reseed(meter, request->search.seed + 1);
    if (finds_snr)
        return bl_meter_snr_for_rate(meter, request->rate, SEARCH_FRAMES, 0.01, out, error);
    const bl_tuning tuning = bl_plain_tuning(link);
    *out = bl_meter_rate(meter, &tuning, s->esn0_db, SEARCH_FRAMES).rates.bicm;
    return BL_OK;
}

static double evaluated(search *s, const bl_matrix *matrix, bool finds_snr)
{
    if (s->status != BL_OK)
        return 0;
    double key = bl_digest(bl_digest(finds_snr, s->esn0_db), (double)s->law.count);
    for (size_t n = 0; n < matrix->dimensions * matrix->dimensions; n++)
        key = bl_digest(key, matrix->at[n / matrix->dimensions][n % matrix->dimensions]);
    bl_journal_entry entry = bl_journal_open(bl_monitor_journal(s->request->search.monitor), key);
    if (entry.stored.count)
        return bl_get(&entry.stored);
    double value = 0;
    s->status = evaluate(s, matrix, finds_snr, &value, s->error);
    bl_journal_write(&entry, &value, s->status == BL_OK);
    return value;
}

static bl_status record(search *s, const bl_matrix *matrix, double rate, bl_error *error)
{
    if (rate > s->best_rate + 1e-9) {
        s->best->matrix = *matrix;
        BL_GROW(s->best->history, s->best->steps, s->arena, error);
        s->best_rate = s->best->history[s->best->steps++] = rate;
    }
    char text[80];
    snprintf(text, sizeof text, "best %.5f bit at %.2f dB", s->best_rate, s->esn0_db);
    return bl_monitor_report(s->request->search.monitor, text, (double)NAN, error);
}

static double try_matrix(search *s, bl_matrix matrix)
{
    const double rate = evaluated(s, &matrix, false);
    if (s->status == BL_OK)
        s->status = record(s, &matrix, rate, s->error);
    return rate;
}

static double try_angle(double degrees, void *context)
{
    search *const s = context;
    return try_matrix(s, bl_matrix_of_angle(s->request->link.request.rotation.dimensions, degrees));
}

/* NOLINTNEXTLINE(readability-non-const-parameter): NLopt sets the type */
static double try_turns(unsigned count, const double *radians, double *gradient, void *context)
{
    (void)count, (void)gradient;
    search *const s = context;
    bl_matrix matrix = s->base;
    for (size_t from = 0; from < matrix.dimensions; from++)
        for (size_t to = 0; to < from; to++)
            bl_matrix_turn(&matrix, from, to, *radians++);
    return try_matrix(s, matrix);
}

static void turn_every_plane(search *s, double first_step)
{
    const size_t dimensions = s->best->matrix.dimensions,
                 planes = dimensions * (dimensions - 1) / 2;
    double radians[MOST_PLANES] = {0}, ignored;
    nlopt_opt solver = nlopt_create(NLOPT_LN_BOBYQA, (unsigned)planes);
    s->base = s->best->matrix;
    nlopt_set_max_objective(solver, try_turns, s);
    nlopt_set_lower_bounds1(solver, -2 * M_PI);
    nlopt_set_upper_bounds1(solver, 2 * M_PI);
    nlopt_set_initial_step1(solver, first_step);
    nlopt_set_xtol_abs1(solver, first_step / 100);
    nlopt_set_maxeval(
        solver, 1 + (int)(s->request->search.effort * EVALUATIONS_PER_PLANE * (double)planes));
    nlopt_optimize(solver, radians, &ignored);
    nlopt_destroy(solver);
}

static void search_at_snr(search *s, bool is_final)
{
    const bl_link_inputs *const link = &s->request->link;
    /* With an erased component, peaks are about as narrow as the uniform-projection angle. */
    const double step = fmin(3, 20 / sqrt((double)link->loaded.points->size));
    const bool has_eight_symmetries =
        bl_constellation_is_square(link->loaded.points) && link->request.rotation.dimensions == 2;
    const double widest = has_eight_symmetries ? 45 : 90;
    double best_degrees = 0;
    s->law = bl_channel_law(link->loaded.channel, BL_LAW_COARSE);
    s->best_rate = -1;
    for (size_t n = 0; (double)n * step <= widest; n++) {
        const double before = s->best_rate;
        try_angle((double)n * step, s);
        best_degrees = s->best_rate > before ? (double)n * step : best_degrees;
    }
    if (!is_final)
        return;
    s->law = bl_channel_law(link->loaded.channel, BL_LAW_FINE);
    s->best_rate = -1;
    s->best->steps = 0;
    try_angle(0, s);
    bl_find_maximum(try_angle, s, best_degrees, step / 2, 0, widest, 0.01);
    if (link->request.rotation.dimensions > 2 && s->request->search.effort > 0)
        turn_every_plane(s, 2 * step * M_PI / 180);
}

bl_status bl_optimize_rotation(const bl_rotation_request *request, bl_arena *arena,
                               bl_best_rotation *out, bl_error *error)
{
    enum { MOST_STEPS = 8 };
    search s = {request,          bl_channel_law(request->link.loaded.channel, BL_LAW_COARSE),
                request->esn0_db, .best = out,
                .arena = arena,   .error = error};
    *out = (bl_best_rotation){0};
    /* The best rotation for a rate is the best at the SNR where it carries that rate. */
    const bool has_rate = isnan(request->esn0_db);
    if (has_rate)
        s.esn0_db = bl_channel_limit_esn0_db(&s.law, request->rate) + 3;
    if (has_rate)
        for (size_t step = 0; step < MOST_STEPS && s.status == BL_OK; step++) {
            const double before_db = s.esn0_db;
            search_at_snr(&s, false);
            s.esn0_db = fmin(evaluated(&s, &out->matrix, true), before_db + 6);
            if (fabs(s.esn0_db - before_db) < 0.1)
                break;
        }
    search_at_snr(&s, true);
    return s.status;
}
