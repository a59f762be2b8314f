/* Frames are cheap where they fail and dear where they do not, so the search first walks down the
 * waterfall a decade at a time. At each level it bisects until one probe is clearly above the
 * level, one is clearly below, and neither is far from it. That walk only saves frames, and may go
 * wrong.
 *
 * The answer comes from the window of probes that surely enclose the target. Round by round, the
 * search adds frames at the crossing and at the window's ends, and draws those in, until the
 * interval is narrow enough. No step depends on the precision or the errors that are asked for, so
 * a search for more begins with all the steps of one for less. */
#include "sim/threshold.h"

#include "sim/error_floor.h"
#include "sim/probe_log.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define GRID_DB 0.001
#define FIRST_STEP_DB 0.5
#define FIRST_LEVEL 0.3

/* Factors in the odds of error, between a level of the walk and the probes on either side. */
#define CLEAR 2.0
#define CLOSE 8.0

/* A round adds this share of the window's errors at the crossing, and this at each end. */
#define CROSSING_SHARE 0.1
#define END_SHARE 0.02

/* An end is drawn in when its log odds differ from the target's by this many standard deviations of
 * the whole window's. A wider window gives the slope for fewer frames, but has room for two bends.
 */
#define FAR_DEVIATIONS 12.0

enum { PROBE_ERRORS = 12 };

typedef struct {
    bl_frame_source source;
    const bl_threshold_goal *goal;
    const bl_monitor *monitor;
    double start_db;
    bl_probe probes[BL_MAX_PROBES]; /* in order of SNR */
    size_t count;
    bool is_on_floor;
    double seconds_left;
    bl_probe_log log;
    bl_threshold *out;
} search;

static double odds(double probability)
{
    return probability / (1 - probability);
}

/* How many times the level's odds of error the probe has. */
static double excess(const bl_probe *probe, double level)
{
    return odds((double)probe->frame_errors / (double)probe->frames) / odds(level);
}

static double on_grid(double snr_db)
{
    return round(snr_db / GRID_DB) * GRID_DB;
}

static bl_probe *nearest_probe(search *s, double snr_db)
{
    bl_probe *nearest = s->probes;
    for (bl_probe *probe = s->probes; probe < s->probes + s->count; probe++)
        if (fabs(probe->snr_db - snr_db) < fabs(nearest->snr_db - snr_db))
            nearest = probe;
    return nearest;
}

/* The probe at this SNR, new if need be. When there is no room, the nearest serves. */
static bl_probe *probe_at(search *s, double snr_db)
{
    snr_db = on_grid(snr_db);
    size_t p = 0;
    while (p < s->count && s->probes[p].snr_db < snr_db)
        p++;
    if (s->count == BL_MAX_PROBES || (p < s->count && s->probes[p].snr_db == snr_db))
        return nearest_probe(s, snr_db);
    memmove(&s->probes[p + 1], &s->probes[p], (s->count++ - p) * sizeof(bl_probe));
    s->probes[p] = (bl_probe){.snr_db = snr_db};
    return &s->probes[p];
}

/* Takes the probe one batch, or one stored record, towards the rule. */
static bl_status advance(search *s, const bl_stop_rule *rule, bl_probe *probe, bl_counts *counts,
                         bl_error *error)
{
    if (!bl_probe_log_skip(&s->log, probe->snr_db, rule, counts)) {
        BL_TRY(s->source.run_batch(s->source.context, probe->snr_db, rule, counts, error));
        bl_probe_log_note(&s->log, probe->snr_db, rule, counts);
    }
    bl_counts *const spent = &s->out->spent;
    spent->frames += counts->frames - probe->frames;
    spent->frame_errors += counts->frame_errors - probe->frame_errors;
    const uint64_t iterations = (uint64_t)counts->tallies[BL_TALLY_ITERATIONS];
    spent->tallies[BL_TALLY_ITERATIONS] += (double)(iterations - probe->iterations);
    spent->seconds += counts->seconds - probe->seconds;
    s->seconds_left = fmax(0, s->seconds_left - (counts->seconds - probe->seconds));
    *probe = (bl_probe){probe->snr_db, counts->frames, counts->frame_errors, iterations,
                        counts->seconds};

    char text[120];
    snprintf(text, sizeof text, "%strying %.3f dB: %llu errors in %llu frames",
             s->is_on_floor ? "on a floor, " : "", probe->snr_db,
             (unsigned long long)probe->frame_errors, (unsigned long long)probe->frames);
    return bl_monitor_report(s->monitor, text, s->seconds_left > 0 ? s->seconds_left : (double)NAN,
                             error);
}

static bl_status look_for_floor(search *s, bl_error *error)
{
    if (s->is_on_floor)
        return BL_OK;
    const bl_probe *const probe = bl_find_error_floor(s->probes, s->count, s->goal->fer);
    s->is_on_floor = probe != NULL;
    return probe && s->source.found_floor ? s->source.found_floor(s->source.context, probe, error)
                                          : BL_OK;
}

/* Adds `errors` errors at an SNR, or the frames that would bring them at `fer`. Probes may move. */
static bl_status sample(search *s, double snr_db, double errors, double fer, bl_error *error)
{
    if (s->out->stop)
        return BL_OK;
    bl_probe *const probe = probe_at(s, snr_db);
    const bl_stop_rule budget = {UINT64_MAX, s->goal->rule.max_frames, s->goal->rule.seconds};
    const double frames =
        fmin(ceil(errors / fer), (double)(budget.max_frames - s->out->spent.frames));
    const bl_stop_rule rule = {probe->frame_errors + (uint64_t)ceil(errors),
                               probe->frames + (uint64_t)frames, (double)NAN};
    bl_counts counts = {probe->frames, probe->frame_errors,
                        .tallies[BL_TALLY_ITERATIONS] = (double)probe->iterations,
                        .seconds = probe->seconds};
    do {
        BL_TRY(advance(s, &rule, probe, &counts, error));
        s->out->stop = bl_stop_reason(&budget, &s->out->spent);
    } while (!s->out->stop && !bl_stop_reason(&rule, &counts));
    return look_for_floor(s, error);
}

/* The last probe that is clearly above the level, and the next that is clearly below it. One that
 * was run for a higher level has too few frames to be below this one. */
static bl_window find_level(const search *s, double level)
{
    bl_window window = {0};
    for (const bl_probe *probe = s->probes; probe < s->probes + s->count; probe++) {
        if (excess(probe, level) >= CLEAR)
            window = (bl_window){.low = probe};
        else if (!window.high && excess(probe, level) <= 1 / CLEAR &&
                 (double)probe->frames * level >= PROBE_ERRORS)
            window.high = probe;
    }
    return window;
}

/* The middle of a probe and the next, or NAN if the grid has nothing between them. */
static double between(const bl_probe *probe)
{
    const double a = probe[0].snr_db, b = probe[1].snr_db;
    return b - a > 1.5 * GRID_DB ? (a + b) / 2 : (double)NAN;
}

/* Where to look for an end that the window lacks: outside all the probes, twice as far as the last
 * step went, but within reach. */
static double step_out(const search *s, bl_window window)
{
    const bl_probe *const first = s->probes, *const last = first + s->count - 1;
    if (!window.low) {
        const double step = first < last ? 2 * (first[1].snr_db - first->snr_db) : FIRST_STEP_DB;
        return fmax(first->snr_db - step, s->start_db - BL_THRESHOLD_REACH_DB);
    }
    const double step = first < last ? 2 * (last->snr_db - last[-1].snr_db) : FIRST_STEP_DB;
    return fmin(last->snr_db + step, s->start_db + BL_THRESHOLD_REACH_DB);
}

static bool is_at_reach(const search *s, double snr_db)
{
    return fabs(snr_db - s->start_db) > BL_THRESHOLD_REACH_DB - GRID_DB;
}

/* Where the walk looks next; NAN when it is done with this level. */
static double next_snr(const search *s, double level)
{
    const bl_window window = find_level(s, level);
    if (window.low && !window.high) {
        /* The probes of a higher level show where to try first. */
        for (const bl_probe *probe = window.low + 1; probe < s->probes + s->count; probe++)
            if (probe->frame_errors < PROBE_ERRORS && (double)probe->frames * level < PROBE_ERRORS)
                return probe->snr_db;
    }
    if (!window.low || !window.high) {
        const double snr_db = step_out(s, window);
        return is_at_reach(s, snr_db) ? (double)NAN : snr_db;
    }
    if (excess(window.low, level) > CLOSE && !isnan(between(window.low)))
        return between(window.low);
    return excess(window.high, level) < 1 / CLOSE ? between(window.high - 1) : (double)NAN;
}

static bl_status walk_to(search *s, double level, bl_error *error)
{
    /* The walk leaves half of the room for the probes that give the answer. */
    while (!s->out->stop && s->count < BL_MAX_PROBES / 2) {
        const double snr_db = s->count ? next_snr(s, level) : s->start_db;
        if (isnan(snr_db))
            break;
        BL_TRY(sample(s, snr_db, PROBE_ERRORS / (1 - level), level, error));
    }
    return BL_OK;
}

static bl_status walk_down(search *s, bl_error *error)
{
    const int decades = (int)ceil(log10(FIRST_LEVEL / (4 * s->goal->fer)));
    for (int decade = 0; decade < decades; decade++)
        BL_TRY(walk_to(s, FIRST_LEVEL * pow(10, -decade), error));
    return walk_to(s, s->goal->fer, error);
}

/* Looks for an end that the window lacks. At the limit of its reach the search stays until that
 * probe is surely on one side of the target; on the wrong one, the curve never crosses. */
static bl_status widen(search *s, bl_window window, bl_error *error)
{
    const bl_probe *const found = window.low ? window.low : window.high;
    const bl_probe *const outermost = window.low ? &s->probes[s->count - 1] : s->probes;
    if (found == outermost && is_at_reach(s, found->snr_db)) {
        s->out->stop = "no-crossing";
        return BL_OK;
    }
    const double fer = s->goal->fer;
    return sample(s, step_out(s, window),
                  fmax(PROBE_ERRORS / (1 - fer), (double)outermost->frame_errors), fer, error);
}

/* Where to add frames for one end of the window: at that end, or, if it is far, halfway to the
 * crossing. A probe that is near there already serves, so that it gathers enough to become the end.
 */
static double place_end(search *s, const bl_probe *end, double crossing_db, double errors)
{
    const double fer = s->goal->fer, distance = fabs(end->snr_db - crossing_db);
    const double deviations = fabs(log(excess(end, fer))) * sqrt(errors * (1 - fer));
    if (deviations < FAR_DEVIATIONS)
        return end->snr_db;
    const double halfway = (end->snr_db + crossing_db) / 2;
    const double nearest = nearest_probe(s, halfway)->snr_db;
    return fabs(nearest - halfway) < distance / 4 ? nearest : halfway;
}

/* One more round of frames, unless the goal is met. */
static bl_status refine(search *s, bl_window window, bl_error *error)
{
    const double fer = s->goal->fer;
    double errors = 0;
    for (const bl_probe *probe = window.low; probe <= window.high; probe++)
        errors += (double)probe->frame_errors;
    const bl_crossing crossing = bl_waterfall_crossing(window, fer);
    const double too_wide =
        (crossing.interval.high - crossing.interval.low) / (2 * s->goal->precision_db);
    const double missing =
        fmax((double)s->goal->rule.errors, errors * too_wide * too_wide) - errors;
    if (missing <= 0) {
        s->out->stop = "precision";
        return BL_OK;
    }
    s->seconds_left = missing / fer * s->out->spent.seconds / (double)s->out->spent.frames;
    const double low_db = place_end(s, window.low, crossing.snr_db, errors),
                 high_db = place_end(s, window.high, crossing.snr_db, errors);
    const double base = fmax(PROBE_ERRORS / CROSSING_SHARE, errors);
    BL_TRY(sample(s, crossing.snr_db, CROSSING_SHARE * base, fer, error));
    BL_TRY(sample(s, low_db, END_SHARE * base, fer, error));
    return sample(s, high_db, END_SHARE * base, fer, error);
}

static bl_status find_crossing(search *s, bl_error *error)
{
    const double fer = s->goal->fer;
    BL_TRY(walk_down(s, error));
    while (!s->out->stop) {
        const bl_window window = bl_waterfall_window(s->probes, s->count, fer);
        BL_TRY((window.low && window.high ? refine : widen)(s, window, error));
    }
    s->out->crossing = bl_waterfall_crossing(bl_waterfall_window(s->probes, s->count, fer), fer);
    return BL_OK;
}

bl_status bl_threshold_search(bl_frame_source source, const bl_threshold_goal *goal,
                              double start_db, const bl_monitor *monitor, bl_threshold *out,
                              bl_error *error)
{
    search s = {source, goal, monitor, start_db, .out = out};
    *out = (bl_threshold){0};
    bl_probe_log_open(bl_monitor_journal(monitor), &s.log);
    const bl_status status = find_crossing(&s, error);
    bl_probe_log_close(&s.log);
    return status;
}
