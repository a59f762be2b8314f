#include "evolution/threshold.h"

#include "evolution/iteration.h"

#define LANES BL_DENSITY_LANES

/* A lane has converged when its judged bits are wrong less often than this. */
#define SOLVED_ERROR 1e-6

/* It has stalled when an iteration takes less than this share off its doubt. */
#define LEAST_PROGRESS 3e-6
#define MOST_ITERATIONS ((size_t)100000)

#define FIRST_STRIDE_DB 0.25
#define WIDEST_STRIDE_DB 16.0
#define LAST_STRIDE_DB 0.004

typedef struct {
    const bl_evolution_request *request;
    bl_label_source source;
    bl_evolver *evolver;
} search;

/* The lanes get the SNRs that follow `low_db` at even strides. */
static bl_status start_lanes(const search *s, double low_db, double stride_db, bl_error *error)
{
    bl_density of_label_bits[BL_MAX_LABEL_BITS];
    double snr_db[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
        snr_db[lane] = low_db + stride_db * (double)(lane + 1);
    BL_TRY(bl_label_densities(&s->source, snr_db, of_label_bits, error));
    bl_evolver_start(s->evolver, of_label_bits);
    return BL_OK;
}

static bl_status iterate(const search *s, bool is_layered, bl_progress *progress, bl_error *error)
{
    *progress = bl_evolver_iterate(s->evolver, is_layered);
    return bl_monitor_report(s->request->monitor, "evolving the densities", (double)NAN, error);
}

/* Counts the lanes that fail, which are the first ones. It is enough to watch the highest that has
 * not converged. */
static bl_status count_failures(const search *s, size_t *failures, bl_error *error)
{
    const bl_evolution_request *const r = s->request;
    const size_t limit = r->iterations ? r->iterations + !r->is_layered : MOST_ITERATIONS;
    bl_progress now = {0};
    *failures = LANES;
    for (size_t iteration = 0; iteration < limit; iteration++) {
        const bl_progress before = now;
        BL_TRY(iterate(s, r->is_layered, &now, error));
        while (*failures > 0 && now.error[*failures - 1] < SOLVED_ERROR)
            --*failures;
        if (*failures == 0)
            break;
        const size_t top = *failures - 1;
        if (iteration > 0 &&
            now.doubt_to_bits[top] > (1 - LEAST_PROGRESS) * before.doubt_to_bits[top])
            break;
    }
    return BL_OK;
}

/* Each round divides the stride that holds the threshold by one more than there are lanes. */
static bl_status find_threshold(const search *s, double *threshold_db, bl_error *error)
{
    double low_db = s->request->lowest_db, stride_db = FIRST_STRIDE_DB;
    for (bool is_enclosed = false; stride_db <= WIDEST_STRIDE_DB;) {
        size_t failures;
        BL_TRY(start_lanes(s, low_db, stride_db, error));
        BL_TRY(count_failures(s, &failures, error));
        low_db += stride_db * (double)failures;
        is_enclosed |= failures < LANES;
        if (is_enclosed && stride_db <= LAST_STRIDE_DB) {
            *threshold_db = low_db + stride_db / 2;
            return BL_OK;
        }
        stride_db = is_enclosed ? stride_db / (LANES + 1) : 4 * stride_db;
    }
    *threshold_db = (double)NAN;
    return BL_OK;
}

static bl_status trace_chart(const search *s, bl_evolution *out, bl_error *error)
{
    bl_progress progress = {.error = {1}};
    BL_TRY(start_lanes(s, out->threshold_db, LAST_STRIDE_DB, error));
    while (out->chart_count < BL_COUNT(out->chart) && progress.error[0] >= SOLVED_ERROR) {
        BL_TRY(iterate(s, false, &progress, error));
        out->chart[out->chart_count++] = 1 - progress.doubt_to_checks[0];
        out->chart[out->chart_count++] = 1 - progress.doubt_to_bits[0];
    }
    return BL_OK;
}

bl_status bl_evolve(const bl_evolution_request *request, bl_evolution *out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    search s = {request, .source = {request->link, .threads = request->machine.threads}};
    out->chart_count = 0;
    BL_TRY(bl_density_rules_create(request->machine.tier, &scratch, &s.source.rules, error));
    BL_TRY(bl_evolver_create(request->graph, s.source.rules, &scratch, &s.evolver, error));
    if (request->is_measured)
        BL_TRY(bl_meter_create(request->link, request->machine.tier, request->monitor, &scratch,
                               &s.source.meter, error));
    BL_TRY(find_threshold(&s, &out->threshold_db, error));
    return isnan(out->threshold_db) ? BL_OK : trace_chart(&s, out, error);
}
