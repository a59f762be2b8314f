/* simulate with the method `rare`: the estimate that follows a row's plain frames. */
#include "study/jobs/rare_task.h"
#include "study/store/count_columns.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* No floor is followed below the first, and an upper limit below the second is answer enough. */
#define NEGLIGIBLE_FER 1e-15
#define LOW_ENOUGH_FER 1e-13

/* A floor that has not failed in so many of its own frames is left as an upper limit. */
#define FRUITLESS_FRAMES 16384

/* The floor before the outer code gets this share of the trials. */
#define INNER_SHARE 0.02

/* Before the outer code the waterfall is not known. It is taken to be within this factor. */
#define INNER_WATERFALL_FACTOR 1000

#define WITH_LIMITS(name) \
    BL_PROBABILITY(name "_low", IN_DATA), BL_PROBABILITY(name "_high", IN_DATA)

static const bl_column_spec columns[] = {
    BL_WORDS("basis", ALWAYS),
    BL_RARE_COLUMNS,
    WITH_LIMITS("waterfall_fer"),
    WITH_LIMITS("floor_fer"),
    BL_REAL("floor_largest_share", "", IN_DATA),
    BL_PROBABILITY("ldpc_floor_fer", IN_DATA),
    WITH_LIMITS("ldpc_floor_fer"),
    BL_WORDS("ldpc_floor_sets", IN_DATA),
    BL_REAL("estimate_seconds", "s", IN_DATA),
};

bl_status bl_rare_row_prepare(const bl_task *task, const bl_link *link, bl_error *error)
{
    bl_rare_task_resolve(task, link);
    return bl_task_add_columns(task, columns, BL_COUNT(columns), error);
}

bool bl_rare_row_asks_for_more(const bl_task *task)
{
    return !bl_task_extras(task)->has_result ||
           strcmp(bl_results_text(task->results, task->row, "stop"), "unfinished") == 0 ||
           task->settings->fer_precision < bl_task_get(task, "fer_precision") ||
           bl_rare_task_has_more_room(task);
}

static void set_estimate(const bl_task *task, const char *name, bl_estimate estimate)
{
    char limit[40];
    bl_task_set(task, name, estimate.value);
    snprintf(limit, sizeof limit, "%s_low", name);
    bl_task_set(task, limit, estimate.low);
    snprintf(limit, sizeof limit, "%s_high", name);
    bl_task_set(task, limit, estimate.high);
}

/* Leaves the row with what its plain frames show, and no more. */
static bl_status keep_to_count(const bl_task *task, const bl_counts *counts, bl_error *error)
{
    for (const bl_column_spec *column = columns; column < columns + BL_COUNT(columns); column++) {
        if (column->type == BL_COLUMN_TEXT)
            BL_TRY(bl_task_set_text(task, column->name, "", error));
        else
            bl_task_set(task, column->name, (double)NAN);
    }
    BL_TRY(bl_counts_store(task->results, task->row, counts, error));
    bl_task_set(task, "counted_fer_high", bl_task_get(task, "fer_high"));
    return bl_task_set_text(task, "basis", "count", error);
}

static bool is_precise(const bl_task *task, double value, double high)
{
    return high <= (1 + task->settings->fer_precision) * value;
}

/* What an estimate may still spend, and the count that it must not contradict, or NULL. */
typedef struct {
    double trials;
    double start, seconds; /* for bl_rare_estimator_is_late */
    const bl_counts *check;
} allowance;

static double trials_of(const bl_rare_point *point)
{
    return point->of_waterfall.trials + point->of_traps.trials + bl_floor_trials(point);
}

/* NULL while the estimate should go on. `is_stuck`: its less sure part can take no more. */
static const char *stop_reason(const bl_task *task, const bl_rare_estimator *estimator,
                               allowance allowed, const bl_rare_point *point, bool is_stuck)
{
    const bl_estimate fer = bl_total_of(point, BL_OF_FRAMES);
    if (allowed.check && bl_count_contradicts(allowed.check, fer))
        return "contradicted";
    if (fer.value > 0 && is_precise(task, fer.value, fer.high))
        return "precision";
    if (fer.high < LOW_ENOUGH_FER || (fer.value == 0 && point->of_floor.terms >= FRUITLESS_FRAMES))
        return "bound";
    if (trials_of(point) >= allowed.trials)
        return "trials";
    if (is_stuck)
        return fmax(point->of_waterfall.terms, point->of_traps.terms) >= BL_MAX_REPLICAS ? "trials"
                                                                                         : "bound";
    return bl_rare_estimator_is_late(estimator, allowed.start, allowed.seconds) ? "time" : NULL;
}

static bl_status refine(const bl_task *task, bl_rare_estimator *estimator, allowance allowed,
                        bl_rare_point *point, const char **stop, bl_error *error)
{
    bool was_possible = true;
    for (;;) {
        *stop = stop_reason(task, estimator, allowed, point, !was_possible);
        if (*stop)
            return BL_OK;
        BL_TRY(bl_rare_point_refine(estimator, point, BL_OF_FRAMES, &was_possible, error));
    }
}

static bl_status store_floor(const bl_task *task, const bl_rare_point *point,
                             const char *fer_column, const char *sets_column, bl_error *error)
{
    char sets[BL_SETS_TEXT_SIZE];
    if (point->floor || point->traps)
        set_estimate(task, fer_column, bl_floor_of(point, BL_OF_FRAMES));
    if (!point->floor)
        return BL_OK;
    bl_floor_describe(point->floor, &point->of_floor, sets);
    return bl_task_set_text(task, sets_column, sets, error);
}

/* After the last transmission the rate is the frame's. The earlier ones stay counts, if they saw
 * anything. */
static void report_transmissions(const bl_task *task, size_t transmissions)
{
    for (size_t t = 1; t <= transmissions; t++) {
        char name[32];
        snprintf(name, sizeof name, "fer_%zu", t);
        if (t == transmissions)
            bl_task_set(task, name, bl_task_get(task, "fer"));
        else if (bl_task_get(task, name) == 0)
            bl_task_set(task, name, (double)NAN);
    }
}

/* The other rates become the estimate's, or are left empty where the count saw nothing. */
static bl_status report_estimate(const bl_task *task, const bl_trial_source *source,
                                 const bl_rare_point *point, bl_error *error)
{
    static const char *const counted_only[] = {"ldpc_fer",  "ldpc_ber",    "coded_fer",
                                               "coded_ber", "uncoded_fer", "uncoded_ber"};
    for (size_t c = 0; c < BL_COUNT(counted_only); c++)
        if (bl_task_get(task, counted_only[c]) == 0)
            bl_task_set(task, counted_only[c], (double)NAN);
    set_estimate(task, "fer", bl_total_of(point, BL_OF_FRAMES));
    set_estimate(task, "ber", bl_total_of(point, BL_OF_BITS));
    report_transmissions(task, source->link->codec->transmissions);
    if (source->packets)
        set_estimate(task, "per", bl_total_of(point, BL_OF_PACKETS));
    if (source->link->codec->payload_bits == source->link->codec->information_bits &&
        !source->link->modem->options.uncoded_planes) {
        set_estimate(task, "ldpc_fer", bl_total_of(point, BL_OF_FRAMES));
        set_estimate(task, "ldpc_ber", bl_total_of(point, BL_OF_BITS));
    }
    return bl_task_set_text(task, "basis", "estimate", error);
}

/* Where the waterfall is far below it, that floor is ldpc_fer too, and the count is a check on it.
 */
static void judge_inner_floor(const bl_task *task, const bl_rare_point *outer, bl_estimate floor,
                              char *warning)
{
    const bl_counts counts = {(uint64_t)bl_task_get(task, "frames"),
                              .frame_errors = (uint64_t)bl_task_get(task, "ldpc_frame_errors")};
    const double by_splitting =
        bl_waterfall_of(outer, BL_OF_FRAMES).high + bl_unlisted_floor_of(outer, BL_OF_FRAMES).high;
    if (!(INNER_WATERFALL_FACTOR * by_splitting < floor.value))
        return;
    if (bl_count_contradicts(&counts, floor))
        bl_append(warning, BL_RARE_WARNING_SIZE, "; ",
                  "before the outer code, %" PRIu64 " errors contradict the floor of %.1e, so "
                  "ldpc_fer is the count's",
                  counts.frame_errors, floor.value);
    else if (floor.high - floor.low <
             bl_task_get(task, "ldpc_fer_high") - bl_task_get(task, "ldpc_fer_low"))
        set_estimate(task, "ldpc_fer", floor);
}

static bl_status add_inner_floor(const bl_task *task, bl_rare_estimator *estimator,
                                 allowance allowed, const bl_rare_point *outer, char *warning,
                                 bl_error *error)
{
    BL_SCRATCH scratch = {0};
    if (!estimator->source.link->codec->outer_corrects)
        return store_floor(task, outer, "ldpc_floor_fer", "ldpc_floor_sets", error);
    if (!outer->floor)
        return BL_OK;
    bl_rare_point inner;
    const char *stop;
    allowed.trials *= INNER_SHARE;
    allowed.check = NULL;
    BL_TRY(bl_inner_floor_start(estimator,
                                (bl_point_request){outer->snr_db, .negligible = NEGLIGIBLE_FER},
                                &scratch, &inner, error));
    BL_TRY(refine(task, estimator, allowed, &inner, &stop, error));
    bl_task_set(task, "trials", bl_task_get(task, "trials") + trials_of(&inner));
    judge_inner_floor(task, outer, bl_floor_of(&inner, BL_OF_FRAMES), warning);
    return store_floor(task, &inner, "ldpc_floor_fer", "ldpc_floor_sets", error);
}

/* By the ratio of the upper limit to the value, which a count that is low by chance does not win.
 */
static bool is_better_than_count(const bl_task *task, bl_estimate fer)
{
    const double counted = bl_task_get(task, "fer"), counted_high = bl_task_get(task, "fer_high");
    return counted == 0 ? fer.value > 0 || fer.high < counted_high
                        : fer.high * counted < counted_high * fer.value;
}

static bl_status estimate(const bl_task *task, bl_rare_estimator *estimator, double snr_db,
                          const bl_counts *counts, double start, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const allowance allowed = {(double)task->settings->max_trials, start,
                               task->settings->stop.seconds - counts->seconds, counts};
    bl_rare_point point;
    const char *stop;
    BL_TRY(bl_rare_point_start(estimator, (bl_point_request){snr_db, .negligible = NEGLIGIBLE_FER},
                               &scratch, &point, error));
    BL_TRY(refine(task, estimator, allowed, &point, &stop, error));
    set_estimate(task, "waterfall_fer", bl_waterfall_of(&point, BL_OF_FRAMES));
    BL_TRY(store_floor(task, &point, "floor_fer", "floor_sets", error));
    if (point.traps)
        bl_task_set(task, "unlisted_fer", bl_unlisted_floor_of(&point, BL_OF_FRAMES).value);
    bl_task_set(task, "floor_largest_share",
                point.of_floor.largest[BL_OF_FRAMES] / point.of_floor.sums[BL_OF_FRAMES]);
    bl_task_set(task, "replicas", point.of_waterfall.terms + point.of_traps.terms);
    bl_task_set(task, "trials", trials_of(&point));

    char warning[BL_RARE_WARNING_SIZE];
    const bl_estimate fer = bl_total_of(&point, BL_OF_FRAMES);
    bl_rare_task_doubts(estimator, snr_db, point.has_doubtful_traps, stop, warning);
    if (bl_escaped_fer(&point) > 0)
        bl_append(warning, sizeof warning, "; ",
                  "failures worth an FER of about %.1e escape the estimate, and only fer_high "
                  "allows for them",
                  bl_escaped_fer(&point));
    if (strcmp(stop, "contradicted") == 0)
        bl_append(warning, sizeof warning, "; ",
                  "%" PRIu64 " errors in %" PRIu64 " plain frames contradict the estimate of %.1e, "
                  "so the row reports the count",
                  counts->frame_errors, counts->frames, fer.value);
    else if (is_better_than_count(task, fer))
        BL_TRY(report_estimate(task, &estimator->source, &point, error));
    BL_TRY(add_inner_floor(task, estimator, allowed, &point, warning, error));
    bl_task_set(task, "estimate_seconds", bl_seconds() - start + estimator->resumed_seconds);
    BL_TRY(bl_task_warn(task, warning, error));
    return bl_task_set_text(task, "stop", stop, error);
}

/* A count stands if it is precise enough, or if errors are so frequent that splitting has not yet
 * begun. */
bl_status bl_rare_row_estimate(const bl_task *task, bl_rare_estimator *estimator, double snr_db,
                               const bl_stop_rule *rule, const bl_counts *counts, bl_error *error)
{
    const double start = bl_seconds();
    bl_rare_task_renew(task, estimator);
    BL_TRY(keep_to_count(task, counts, error));
    if (!is_precise(task, bl_task_get(task, "fer"), bl_task_get(task, "fer_high"))) {
        bl_rung first;
        bool exists;
        BL_TRY(bl_rare_estimator_start(estimator, error));
        BL_TRY(bl_ladder_rung(estimator->ladder, 0, &first, &exists, error));
        if (snr_db >= first.snr_db)
            return estimate(task, estimator, snr_db, counts, start, error);
    }
    return bl_task_set_text(task, "stop", bl_stop_reason(rule, counts), error);
}
