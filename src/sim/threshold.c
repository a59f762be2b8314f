/* Frames are cheap where they fail and dear where they do not, so the search walks down the
 * waterfall a decade at a time. At each level it bisects to a window: one probe clearly above the
 * level, one clearly below, and neither far from it. In the last window it fits a line, and adds
 * frames where the line meets the target until the interval is narrow enough. */
#include "sim/threshold.h"

#include "core/arena.h"
#include "sim/stages.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define GRID_DB 0.001
#define FIRST_STEP_DB 0.5
#define FIRST_LEVEL 0.3

/* Factors in the odds of error, between the level and the ends of its window. */
#define CLEAR 2.0
#define CLOSE 8.0

enum { PROBE_ERRORS = 12 };

typedef struct {
    bl_frame_source source;
    const bl_threshold_goal *goal;
    const bl_monitor *monitor;
    double start_db, step_db;
    bl_probe probes[BL_MAX_PROBES]; /* in order of SNR */
    size_t count;
    size_t low, high; /* the window's ends; `count` for one that is not found yet */
    double seconds_left;
    bl_stages stages;
    bl_threshold *out;
} search;

static double odds(double probability)
{
    return probability / (1 - probability);
}

/* How many times the level's odds of error the probe has. */
static double excess(const bl_probe *probe, double level)
{
    return odds((double)probe->counts.frame_errors / (double)probe->counts.frames) / odds(level);
}

/* The probe at this SNR, new if need be. When there is no room, the nearest serves. */
static bl_probe *probe_at(search *s, double snr_db)
{
    snr_db = round(snr_db / GRID_DB) * GRID_DB;
    size_t p = 0;
    while (p < s->count && s->probes[p].snr_db < snr_db)
        p++;
    if (s->count == BL_MAX_PROBES || (p < s->count && s->probes[p].snr_db == snr_db))
        return &s->probes[BL_MIN(p, s->count - 1)];
    memmove(&s->probes[p + 1], &s->probes[p], (s->count++ - p) * sizeof(bl_probe));
    s->probes[p] = (bl_probe){.snr_db = snr_db};
    return &s->probes[p];
}

/* Adds `errors` errors to a probe, or the frames that would bring them at `fer`. */
static bl_status sample(search *s, bl_probe *probe, double errors, double fer, bl_error *error)
{
    const bl_stop_rule budget = {UINT64_MAX, s->goal->rule.max_frames, s->goal->rule.seconds};
    bl_counts *const spent = &s->out->spent, *const counts = &probe->counts;
    const double frames = fmin(ceil(errors / fer), (double)(budget.max_frames - spent->frames));
    const bl_stop_rule rule = {counts->frame_errors + (uint64_t)ceil(errors),
                               counts->frames + (uint64_t)frames, (double)NAN};
    while (!s->out->stop && !bl_stop_reason(&rule, counts)) {
        const bl_counts before = *counts;
        if (!bl_stages_skip(&s->stages, probe->snr_db, &rule, counts)) {
            BL_TRY(s->source.run_batch(s->source.context, probe->snr_db, &rule, counts, error));
            bl_stages_note(&s->stages, probe->snr_db, &rule, counts);
        }
        spent->frames += counts->frames - before.frames;
        spent->frame_errors += counts->frame_errors - before.frame_errors;
        spent->iterations += counts->iterations - before.iterations;
        spent->seconds += counts->seconds - before.seconds;
        s->seconds_left = fmax(0, s->seconds_left - (counts->seconds - before.seconds));
        s->out->stop = bl_stop_reason(&budget, spent);

        char text[80];
        snprintf(text, sizeof text, "trying %.3f dB: %llu errors in %llu frames", probe->snr_db,
                 (unsigned long long)counts->frame_errors, (unsigned long long)counts->frames);
        BL_TRY(bl_monitor_report(s->monitor, text,
                                 s->seconds_left > 0 ? s->seconds_left : (double)NAN, error));
    }
    return BL_OK;
}

static void find_window(search *s, double level)
{
    s->low = s->high = s->count;
    for (size_t p = 0; p < s->count; p++)
        if (excess(&s->probes[p], level) >= CLEAR)
            s->low = p;
    for (size_t p = s->count; p-- > (s->low == s->count ? 0 : s->low + 1);)
        if (excess(&s->probes[p], level) <= 1 / CLEAR)
            s->high = p;
}

/* The middle of probes p and p + 1, or NAN if the grid has nothing between them. */
static double between(const search *s, size_t p)
{
    const double a = s->probes[p].snr_db, b = s->probes[p + 1].snr_db;
    return b - a > 1.5 * GRID_DB ? (a + b) / 2 : (double)NAN;
}

/* Where to look next; NAN when the window is good. */
static double next_snr(search *s, double level)
{
    if (s->count == 0)
        return s->start_db;
    if (s->low == s->count || s->high == s->count) {
        const double step = s->step_db;
        s->step_db *= 2;
        return s->low == s->count ? s->probes[0].snr_db - step
                                  : s->probes[s->count - 1].snr_db + step;
    }
    if (excess(&s->probes[s->low], level) > CLOSE && !isnan(between(s, s->low)))
        return between(s, s->low);
    return excess(&s->probes[s->high], level) < 1 / CLOSE ? between(s, s->high - 1) : (double)NAN;
}

static bl_status close_window(search *s, double level, bl_error *error)
{
    for (find_window(s, level); !s->out->stop; find_window(s, level)) {
        const double snr_db = next_snr(s, level);
        if (isnan(snr_db))
            break;
        if (fabs(snr_db - s->start_db) > BL_THRESHOLD_REACH_DB || s->count == BL_MAX_PROBES)
            s->out->stop = "no-crossing";
        else
            BL_TRY(sample(s, probe_at(s, snr_db), PROBE_ERRORS / (1 - level), level, error));
    }
    return BL_OK;
}

/* Starts the next level from the window's low end, which has its full share of errors. */
static void descend(search *s)
{
    s->step_db = fmax(GRID_DB, s->probes[s->high].snr_db - s->probes[s->low].snr_db);
    s->probes[0] = s->probes[s->low];
    s->count = 1;
}

/* The window's ends were chosen for being far from the level, at times by luck, and alone would
 * make the line too steep. The probes just outside them steady it. */
static bool fit_window(const search *s, bl_crossing *crossing)
{
    if (s->low == s->count || s->high == s->count)
        return false;
    const size_t first = s->low - (s->low > 0), end = BL_MIN(s->high + 2, s->count);
    return bl_waterfall_crossing(s->probes + first, end - first, s->goal->fer, crossing);
}

/* One more share of frames: at the crossing, or at the window's ends while they leave it unsure. */
static bl_status refine(search *s, bl_error *error)
{
    const double fer = s->goal->fer;
    double errors = 0;
    for (size_t p = s->low; p <= s->high; p++)
        errors += (double)s->probes[p].counts.frame_errors;
    bl_crossing crossing;
    if (!fit_window(s, &crossing) || crossing.interval.low < s->probes[s->low].snr_db - GRID_DB ||
        crossing.interval.high > s->probes[s->high].snr_db + GRID_DB) {
        BL_TRY(sample(s, &s->probes[s->low], 1 + errors / 4, fer, error));
        return sample(s, &s->probes[s->high], 1 + errors / 4, fer, error);
    }
    const double too_wide =
        (crossing.interval.high - crossing.interval.low) / (2 * s->goal->precision_db);
    const double missing =
        fmax((double)s->goal->rule.errors, errors * too_wide * too_wide) - errors;
    if (missing <= 0) {
        s->out->stop = "precision";
        return BL_OK;
    }
    s->seconds_left = missing / fer * s->out->spent.seconds / (double)s->out->spent.frames;
    /* The share does not depend on the goal, so a search for more begins with all the steps of one
     * for less. */
    return sample(s, probe_at(s, crossing.snr_db), fmax(PROBE_ERRORS, errors / 5), fer, error);
}

/* Without a fit, the answer lies between the probes that are surely above and below the target. */
static bl_crossing bracket(const search *s)
{
    bl_crossing crossing = {(double)NAN, {(double)NAN, (double)NAN}};
    for (size_t p = 0; p < s->count && isnan(crossing.interval.high); p++) {
        const bl_counts counts = s->probes[p].counts;
        const bl_interval fer = bl_binomial_interval(counts.frame_errors, counts.frames);
        if (fer.low > s->goal->fer)
            crossing.interval.low = s->probes[p].snr_db;
        if (fer.high < s->goal->fer)
            crossing.interval.high = s->probes[p].snr_db;
    }
    crossing.snr_db = (crossing.interval.low + crossing.interval.high) / 2;
    return crossing;
}

static bl_status walk_down(search *s, bl_error *error)
{
    const bl_threshold_goal *const goal = s->goal;
    bl_threshold *const out = s->out;
    const int decades = (int)ceil(log10(FIRST_LEVEL / (4 * goal->fer)));
    for (int decade = 0; decade < decades && !out->stop; decade++) {
        BL_TRY(close_window(s, FIRST_LEVEL * pow(10, -decade), error));
        if (!out->stop)
            descend(s);
    }
    const bool reached_target = !out->stop;
    while (!out->stop) {
        BL_TRY(close_window(s, goal->fer, error));
        if (!out->stop)
            BL_TRY(refine(s, error));
    }
    /* A search that was cut short may have a window too wide for a straight line. */
    find_window(s, goal->fer);
    if (!reached_target || !isnan(next_snr(s, goal->fer)) || !fit_window(s, &out->crossing))
        out->crossing = bracket(s);
    return BL_OK;
}

bl_status bl_threshold_search(bl_frame_source source, const bl_threshold_goal *goal,
                              double start_db, const bl_monitor *monitor, bl_threshold *out,
                              bl_error *error)
{
    search s = {source, goal, monitor, start_db, FIRST_STEP_DB, .out = out};
    *out = (bl_threshold){0};
    bl_stages_open(bl_monitor_journal(monitor), &s.stages);
    const bl_status status = walk_down(&s, error);
    bl_stages_close(&s.stages);
    return status;
}
