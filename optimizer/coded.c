/* First the achievable rate is maximised at the SNR where the code starts to work: it is cheap and
 * smooth, and mostly lands within a few hundredths of a dB. Then the decoder itself refines that,
 * by the measure of sim/critical.h. */
#include "optimizer/coded.h"

#include "sim/critical.h"
#include "tuning/meter.h"

#include <nlopt.h>
#include <stdio.h>

/* The variables are the logarithms of the ring ratios, any turns, and the back-off, each in units
 * that cost a few hundredths of a dB. */
#define RATIO_UNIT 0.05
#define TURN_UNIT 0.03
#define IBO_UNIT_DB 0.5

/* A column order must gain this much, in dB, to be more than chance. */
#define WORTHWHILE_DB 0.01

enum { MOST_VARIABLES = 160, RATE_FRAMES = 12, DECODER_FRAMES = 128, MOST_STEPS = 4096 };

typedef struct {
    const bl_coded_request *request;
    bl_shape shape;
    bl_design design;
    size_t count; /* of the variables */
    bool varies_ibo;
    double variables[MOST_VARIABLES];
    char columns[BL_MAX_LABEL_BITS + 1]; /* empty unless they are chosen */
    double snr_db;                       /* where the code works now */
    bool uses_decoder;
    double *history;
    size_t steps;
    nlopt_opt solver;
    bl_status status;
    bl_error *error;
} search;

static double unit_of(const search *s, size_t parameter)
{
    return parameter < s->shape.lengths ? RATIO_UNIT : TURN_UNIT;
}

static bl_status inputs_at(const search *s, const double *variables, bl_arena *arena,
                           bl_link_inputs *out, bl_error *error)
{
    s->design.x[0] = 1;
    for (size_t p = 1; p < s->shape.parameters; p++) {
        const double value = variables[p - 1] * unit_of(s, p);
        s->design.x[p] = p < s->shape.lengths ? exp(value) : value;
    }
    *out = s->request->link;
    if (s->varies_ibo)
        out->request.tuning.ibo_db =
            fmax(BL_LEAST_IBO_DB, fmin(BL_MOST_IBO_DB, variables[s->count - 1] * IBO_UNIT_DB));
    if (s->columns[0])
        BL_TRY(bl_arena_format(arena, &out->request.codec.interleaver, error, "%s", s->columns));
    return bl_design_constellation(&s->shape, s->design, arena, &out->loaded.points, error);
}

static bl_status link_at(const search *s, const double *variables, bl_arena *arena,
                         const bl_link **link, bl_error *error)
{
    bl_link_inputs inputs;
    BL_TRY(inputs_at(s, variables, arena, &inputs, error));
    return bl_link_create(&inputs, arena, link, NULL, error);
}

static bl_frame_set frames_of(const bl_search_options *options)
{
    const double share = options->effort > 0 ? fmax(0.1, options->effort) : 1;
    return (bl_frame_set){options->machine, options->seed, (size_t)(share * DECODER_FRAMES),
                          options->monitor};
}

static void record(search *s, double snr_db)
{
    if (s->steps < MOST_STEPS && (s->steps == 0 || snr_db < s->history[s->steps - 1]))
        s->history[s->steps++] = snr_db;
}

/* Lower is better: minus the rate at s->snr_db, or the decoder's SNR. */
static bl_status assess(const search *s, const double *variables, double *cost, bl_error *error)
{
    const bl_search_options *const options = &s->request->search;
    BL_SCRATCH scratch = {0};
    const bl_link *link;
    char text[80];
    snprintf(text, sizeof text, "%s, near %.2f dB",
             s->uses_decoder ? "refining with the decoder" : "raising the rate", s->snr_db);
    BL_TRY(bl_monitor_report(options->monitor, text, (double)NAN, error));
    BL_TRY(link_at(s, variables, &scratch, &link, error));
    if (s->uses_decoder) {
        bl_frame_set frames = frames_of(options);
        frames.monitor = NULL; /* the report above says more */
        return bl_critical_snr_near(link, frames, s->snr_db, cost, error);
    }
    bl_meter *meter;
    bl_tuning tuning;
    BL_TRY(bl_meter_create(link, options->machine.tier, NULL, &scratch, &meter, error));
    BL_TRY(bl_meter_tune(meter, s->snr_db, &scratch, &tuning, error));
    *cost = -bl_meter_rate(meter, &tuning, s->snr_db, RATE_FRAMES).rates.bicm;
    return BL_OK;
}

/* The journal's entry for what one kind of measurement gives for a candidate. */
static bl_journal_entry entry_for(const search *s, const double *variables, unsigned kind)
{
    double key = bl_digest(kind, s->snr_db);
    for (size_t v = 0; v < s->count; v++)
        key = bl_digest(key, variables[v]);
    for (const char *column = s->columns; *column; column++)
        key = bl_digest(key, *column);
    return bl_journal_open(bl_monitor_journal(s->request->search.monitor), key);
}

static double cost_of(unsigned count, const double *variables,
                      double *gradient, /* NOLINT(readability-non-const-parameter): NLopt's type */
                      void *context)
{
    (void)count, (void)gradient;
    search *const s = context;
    if (s->status != BL_OK)
        return 0;
    bl_journal_entry entry = entry_for(s, variables, s->uses_decoder);
    double cost = bl_get(&entry.stored);
    if (entry.stored.has_failed)
        s->status = assess(s, variables, &cost, s->error);
    if (entry.stored.has_failed && s->status == BL_OK)
        bl_journal_write(&entry, &cost, 1);
    if (s->status != BL_OK && s->solver)
        nlopt_force_stop(s->solver);
    if (s->status == BL_OK && s->uses_decoder)
        record(s, cost);
    return cost;
}

/* BOBYQA fits a quadratic through its samples, which suits a flat optimum under a little noise. */
static bl_status minimise(search *s, bool uses_decoder, double first_step, double last_step,
                          size_t evaluations)
{
    s->uses_decoder = uses_decoder;
    s->solver = nlopt_create(NLOPT_LN_BOBYQA, (unsigned)s->count);
    if (!s->solver)
        return BL_FAIL(s->error, "out of memory");
    double ignored;
    nlopt_set_min_objective(s->solver, cost_of, s);
    nlopt_set_lower_bounds1(s->solver, -200);
    nlopt_set_upper_bounds1(s->solver, 200);
    nlopt_set_initial_step1(s->solver, first_step);
    nlopt_set_xtol_abs1(s->solver, last_step);
    nlopt_set_maxeval(s->solver, (int)evaluations);
    nlopt_optimize(s->solver, s->variables, &ignored);
    nlopt_destroy(s->solver);
    s->solver = NULL;
    return s->status;
}

/* Moves s->snr_db to where the present candidate works. */
static bl_status follow_decoder(search *s, bl_arena *arena, bl_error *error)
{
    const bl_link *link;
    bl_journal_entry entry = entry_for(s, s->variables, 2);
    if (entry.stored.count) {
        s->snr_db = bl_get(&entry.stored);
    } else {
        BL_TRY(link_at(s, s->variables, arena, &link, error));
        BL_TRY(bl_critical_snr(link, frames_of(&s->request->search), &s->snr_db, error));
        bl_journal_write(&entry, &s->snr_db, 1);
    }
    if (isnan(s->snr_db))
        return BL_REFUSE(
            error, "the code does not work with this constellation on this channel at any SNR");
    record(s, s->snr_db);
    return BL_OK;
}

/* The rate does not know the code, and can lead away from what suits it: then its step is taken
 * back. */
static bl_status raise_rate(search *s, double first_step, bl_arena *arena, bl_error *error)
{
    const search before = *s;
    BL_TRY(minimise(s, false, first_step, 0.02, 60 * s->count));
    BL_TRY(follow_decoder(s, arena, error));
    if (s->snr_db > before.snr_db)
        *s = before;
    return BL_OK;
}

/* Exchanges pairs of columns for as long as that helps. */
static bl_status choose_columns(search *s)
{
    const size_t bits = s->shape.bits;
    s->uses_decoder = true;
    for (size_t pair = 0, since_gain = 0; since_gain < bits * bits && s->status == BL_OK;
         pair++, since_gain++) {
        char *const a = &s->columns[pair / bits % bits], *const b = &s->columns[pair % bits];
        if (a >= b)
            continue;
        const char first = *a, second = *b;
        *a = second, *b = first;
        const double cost = cost_of(0, s->variables, NULL, s);
        if (cost < s->snr_db - WORTHWHILE_DB) {
            s->snr_db = cost;
            since_gain = 0;
        } else {
            *a = first, *b = second;
        }
    }
    return s->status;
}

/* Starts where the start's capacity equals the code's rate, at the back-off that is best there. */
static bl_status begin(search *s, bl_arena *arena, bl_error *error)
{
    const bl_coded_request *const request = s->request;
    bl_rng rng = bl_rng_for(request->search.seed, 0);
    BL_TRY(bl_shape_create(&request->family, arena, &s->shape, error));
    BL_TRY(bl_design_create(&s->shape, arena, &s->design, error));
    BL_TRY(s->shape.family->start(&s->shape, 0, 0, &rng, s->design, error));
    BL_NEW(s->history, MOST_STEPS, arena, error);
    for (size_t p = 1; p < s->shape.parameters; p++)
        s->variables[s->count++] =
            (p < s->shape.lengths ? log(s->design.x[p] / s->design.x[0]) : s->design.x[p]) /
            unit_of(s, p);

    const bl_link *link;
    double ibo_db;
    BL_TRY(link_at(s, s->variables, arena, &link, error));
    BL_TRY(bl_critical_snr_guess(link, request->search.machine.tier, request->search.monitor,
                                 &s->snr_db, &ibo_db, error));
    s->varies_ibo =
        !isnan(ibo_db) && isnan(request->link.request.tuning.ibo_db) && request->search.effort > 0;
    if (s->varies_ibo)
        s->variables[s->count++] = ibo_db / IBO_UNIT_DB;
    if (request->chooses_columns)
        for (size_t b = 0; b < s->shape.bits; b++)
            s->columns[b] = "0123456789abcdef"[link->codec->interleaver->source
                                                   ? b
                                                   : link->codec->interleaver->column[b]];
    return BL_OK;
}

bl_status bl_optimize_coded(const bl_coded_request *request, bl_arena *arena, bl_coded_optimum *out,
                            bl_error *error)
{
    search s = {request, .error = error};
    BL_TRY(begin(&s, arena, error));
    const bool varies = s.count > 0 && request->search.effort > 0;
    BL_TRY(follow_decoder(&s, arena, error));
    if (varies)
        for (size_t pass = 0; pass < 2; pass++)
            BL_TRY(raise_rate(&s, pass ? 0.5 : 2, arena, error));
    if (request->chooses_columns)
        BL_TRY(choose_columns(&s));
    if (varies)
        BL_TRY(minimise(&s, true, 1, 0.15, 12 * s.count));

    if (s.varies_ibo) /* so that it can be given again as it is printed */
        s.variables[s.count - 1] =
            round(100 * s.variables[s.count - 1] * IBO_UNIT_DB) / 100 / IBO_UNIT_DB;
    const bl_link *link;
    BL_TRY(inputs_at(&s, s.variables, arena, &out->link, error));
    BL_TRY(bl_link_create(&out->link, arena, &link, &out->link.request, error));
    out->history = s.history;
    out->steps = s.steps;
    return s.shape.family->describe(&s.shape, s.design, arena, &out->description, error);
}
