#include "rare/crossing.h"

#include "rare/waterfall/ladder.h"

#include <string.h>

#define MAX_POINTS ((size_t)48)
#define LONGEST_STRIDE_DB 20.0

/* No limit ends a search that has no interval yet, within so many steps. */
#define STEPS_TO_ENCLOSE 12

/* A straight line is trusted between two rates that are within this factor. */
#define WIDEST_RATIO 2.5

/* A floor is harmless below this share of the target, if it also moves the crossing by less than
 * this share of the precision. */
#define HARMLESS_SHARE 0.05
#define SHARE_OF_PRECISION 0.1
#define ALWAYS_HARMLESS_SHARE 1e-3

typedef struct {
    bl_rare_estimator *estimator;
    const bl_rare_goal *goal;
    bl_arena *arena;
    bl_rare_point points[MAX_POINTS]; /* in order of SNR */
    size_t count;
    double harmless; /* a floor that need not be sampled, nor looked at again at higher SNRs */
} search;

static bl_estimate rate_at(const search *s, size_t p)
{
    return bl_total_of(&s->points[p], s->goal->unit);
}

/* A floor only falls as the SNR rises, so one that is harmless bounds those above it. */
static bl_status add_point(search *s, double snr_db, bl_error *error)
{
    bl_point_request request = {snr_db, .negligible = s->harmless};
    size_t place = 0;
    for (; place < s->count && s->points[place].snr_db < snr_db; place++) {
        const double limit = bl_listed_floor_of(&s->points[place], s->goal->unit).high;
        if (s->points[place].floor && limit < s->harmless)
            request.lower = &s->points[place];
    }
    memmove(s->points + place + 1, s->points + place, (s->count++ - place) * sizeof *s->points);
    return bl_rare_point_start(s->estimator, request, s->arena, &s->points[place], error);
}

/* Moves an SNR to the nearest rung between two others, if there is one; or else to the grid. */
static bl_status snap(const search *s, double above_db, double below_db, double *snr_db,
                      bl_error *error)
{
    const double wish = *snr_db;
    double distance = HUGE_VAL;
    bl_rung rung = {-HUGE_VAL, 1};
    bool exists = true;
    *snr_db = round(wish / BL_LADDER_GRID_DB) * BL_LADDER_GRID_DB;
    for (size_t index = 0; exists && rung.snr_db < wish; index++) {
        BL_TRY(bl_ladder_rung(s->estimator->ladder, index, &rung, &exists, error));
        if (exists && rung.snr_db > above_db && rung.snr_db < below_db &&
            fabs(rung.snr_db - wish) < fmin(distance, fmin(wish - above_db, below_db - wish) / 2)) {
            distance = fabs(rung.snr_db - wish);
            *snr_db = rung.snr_db;
        }
    }
    return BL_OK;
}

/* Starts at the last rung whose rate the explorer puts well above the target, and the next. */
static bl_status add_first_points(search *s, bl_error *error)
{
    const double margin = s->goal->unit == BL_OF_FRAMES ? 4 : 6;
    bl_rung rung, next;
    bool exists;
    BL_TRY(bl_ladder_rung(s->estimator->ladder, 0, &next, &exists, error));
    size_t index = 0;
    do {
        rung = next;
        BL_TRY(bl_ladder_rung(s->estimator->ladder, ++index, &next, &exists, error));
    } while (exists && next.fer > margin * s->goal->target);
    const double slope =
        exists && next.fer > 0 ? log(rung.fer / next.fer) / (next.snr_db - rung.snr_db) : 0;
    s->harmless = s->goal->target *
                  fmin(HARMLESS_SHARE, fmax(ALWAYS_HARMLESS_SHARE,
                                            SHARE_OF_PRECISION * s->goal->precision_db * slope));
    BL_TRY(add_point(s, rung.snr_db, error));
    return exists ? add_point(s, next.snr_db, error) : BL_OK;
}

/* How far beyond the point `end` its line through `inner` passes the target, and the interval with
 * it. No stride is more than four times the last. */
static double stride_db(const search *s, size_t inner, size_t end)
{
    const double gap = fabs(s->points[end].snr_db - s->points[inner].snr_db);
    const bl_estimate at_end = rate_at(s, end);
    const double fall = log(rate_at(s, inner).value / at_end.value) * (end > inner ? 1 : -1);
    const double needed =
        fabs(log((end > inner ? at_end.high : at_end.low) / s->goal->target)) + 0.3;
    const double gaps = fall > 0 && isfinite(fall) ? fmin(4, fmax(1, needed / fall)) : 4;
    return fmin(LONGEST_STRIDE_DB, gap * (isfinite(needed) ? gaps : 1));
}

/* Adds a point beyond one end. `was_possible` is false where the axis or the ladder ends. */
static bl_status extend(search *s, bool is_upwards, bool *was_possible, bl_error *error)
{
    bl_rung first;
    BL_TRY(bl_ladder_rung(s->estimator->ladder, 0, &first, was_possible, error));
    const size_t end = is_upwards ? s->count - 1 : 0;
    const double end_db = s->points[end].snr_db;
    *was_possible =
        s->count > 1 && (is_upwards ? end_db < BL_LADDER_HIGHEST_DB : end_db > first.snr_db);
    if (!*was_possible)
        return BL_OK;
    double snr_db = is_upwards ? fmin(BL_LADDER_HIGHEST_DB, end_db + stride_db(s, end - 1, end))
                               : fmax(first.snr_db, end_db - stride_db(s, 1, 0));
    BL_TRY(
        snap(s, is_upwards ? end_db : -HUGE_VAL, is_upwards ? HUGE_VAL : end_db, &snr_db, error));
    return add_point(s, snr_db, error);
}

typedef enum { LOWER_LIMIT, VALUE, UPPER_LIMIT } curve;

static double height(const search *s, size_t p, curve which)
{
    const bl_estimate rate = rate_at(s, p);
    return which == LOWER_LIMIT ? rate.low : which == VALUE ? rate.value : rate.high;
}

/* The point after which a curve crosses the target; s->count if it does not. Noise may make it
 * cross more than once: the lower limit then takes the first time, and the others the last. */
static size_t segment_of(const search *s, curve which)
{
    size_t found = s->count;
    for (size_t p = 0; p + 1 < s->count; p++) {
        const bool crosses =
            height(s, p, which) > s->goal->target && height(s, p + 1, which) <= s->goal->target;
        if (crosses && (which != LOWER_LIMIT || found == s->count))
            found = p;
    }
    return found;
}

/* Where in its segment, from 0 to 1. */
static double place_in(const search *s, size_t p, curve which)
{
    const double before = height(s, p, which), after = height(s, p + 1, which);
    return after > 0 ? log(before / s->goal->target) / log(before / after) : 0;
}

static double crossing_db(const search *s, curve which)
{
    const size_t p = segment_of(s, which);
    if (p == s->count)
        return (double)NAN;
    return s->points[p].snr_db +
           place_in(s, p, which) * (s->points[p + 1].snr_db - s->points[p].snr_db);
}

/* A curve may bend, as where it meets its floor. That matters little in a segment that is short. */
static bool is_too_long(const search *s, size_t p)
{
    const double gap = s->points[p + 1].snr_db - s->points[p].snr_db;
    return gap > fmax(2.5 * BL_LADDER_GRID_DB, 4 * s->goal->precision_db) &&
           rate_at(s, p).value > WIDEST_RATIO * rate_at(s, p + 1).value;
}

static bl_status split(search *s, size_t p, bl_error *error)
{
    const double from = s->points[p].snr_db, to = s->points[p + 1].snr_db;
    double snr_db = (from + to) / 2;
    BL_TRY(snap(s, from, to, &snr_db, error));
    return add_point(s, snr_db, error);
}

/* Refines the point whose interval adds most to that of the crossing. */
static bl_status refine(search *s, bool *was_possible, bl_error *error)
{
    double doubts[MAX_POINTS] = {0};
    for (curve which = LOWER_LIMIT; which <= UPPER_LIMIT; which++) {
        const size_t p = segment_of(s, which);
        const double place = place_in(s, p, which);
        doubts[p] += 1 - place;
        doubts[p + 1] += place;
    }
    size_t worst = 0;
    for (size_t p = 0; p < s->count; p++) {
        const bl_estimate rate = rate_at(s, p);
        doubts[p] *= fmin(5, log(rate.high / rate.low));
        worst = doubts[p] > doubts[worst] ? p : worst;
    }
    return bl_rare_point_refine(s->estimator, &s->points[worst], s->goal->unit, was_possible,
                                error);
}

/* A point beyond an end helps if the value there is still on the near side of the target, or if the
 * point is already precise. Otherwise it is the point's own interval that is too wide. */
static bl_status move_end(search *s, bool is_upwards, bool *was_possible, bl_error *error)
{
    const size_t end = is_upwards ? s->count - 1 : 0;
    if (rate_at(s, end).value > 0) {
        BL_TRY(extend(s, is_upwards, was_possible, error));
        if (*was_possible || is_upwards || rate_at(s, end).value <= s->goal->target)
            return BL_OK;
    }
    return bl_rare_point_refine(s->estimator, &s->points[end], s->goal->unit, was_possible, error);
}

/* Takes one step, or sets `stop`. */
static bl_status go_on(search *s, const char **stop, bl_error *error)
{
    bool was_possible = true;
    const bool lacks_top = !(rate_at(s, s->count - 1).high <= s->goal->target);
    if (lacks_top || !(rate_at(s, 0).low > s->goal->target)) {
        if (s->count < MAX_POINTS)
            BL_TRY(move_end(s, lacks_top, &was_possible, error));
        *stop = was_possible && s->count < MAX_POINTS ? NULL : "no-crossing";
        return BL_OK;
    }
    for (curve which = LOWER_LIMIT; which <= UPPER_LIMIT; which++)
        if (is_too_long(s, segment_of(s, which)) && s->count + 1 < MAX_POINTS)
            return split(s, segment_of(s, which), error);
    if (crossing_db(s, UPPER_LIMIT) - crossing_db(s, LOWER_LIMIT) <= 2 * s->goal->precision_db) {
        *stop = "precision";
        return BL_OK;
    }
    BL_TRY(refine(s, &was_possible, error));
    *stop = was_possible ? NULL : "trials";
    return BL_OK;
}

/* Replicas pass the lower SNRs on their way, so the dearest point stands for them all. */
static void add_up_work(const search *s, bl_rare_crossing *out)
{
    double of_waterfall = 0, of_traps = 0, of_floors = 0;
    for (const bl_rare_point *point = s->points; point < s->points + s->count; point++) {
        of_waterfall = fmax(of_waterfall, point->of_waterfall.trials);
        of_traps = fmax(of_traps, point->of_traps.trials);
        of_floors += bl_floor_trials(point);
        out->replicas = fmax(out->replicas, point->of_waterfall.terms + point->of_traps.terms);
    }
    out->trials = of_waterfall + of_traps + of_floors;
}

static double between(double before, double after, double place)
{
    return before > 0 && after > 0 ? before * pow(after / before, place)
                                   : before + place * (after - before);
}

typedef bl_estimate part_of(const bl_rare_point *point, bl_unit unit);

/* Of frames, at a place from 0 to 1 between two points. */
static bl_estimate part_between(part_of *part, const bl_rare_point *before,
                                const bl_rare_point *after, double place)
{
    const bl_estimate a = part(before, BL_OF_FRAMES), b = part(after, BL_OF_FRAMES);
    return (bl_estimate){between(a.value, b.value, place), between(a.low, b.low, place),
                         between(a.high, b.high, place)};
}

static void describe_crossing(const search *s, bl_rare_crossing *out)
{
    out->crossing = (bl_crossing){crossing_db(s, VALUE),
                                  {crossing_db(s, LOWER_LIMIT), crossing_db(s, UPPER_LIMIT)}};
    const size_t p = segment_of(s, VALUE);
    if (p == s->count)
        return;
    const double place = place_in(s, p, VALUE);
    const bl_rare_point *const before = &s->points[p], *const after = before + 1;
    out->fer = part_between(bl_total_of, before, after, place);
    out->has_doubtful_traps = after->has_doubtful_traps;
    out->waterfall_fer = part_between(bl_waterfall_of, before, after, place).value;
    if (before->traps || after->traps) {
        out->floor = part_between(bl_unlisted_floor_of, before, after, place);
        out->unlisted_fer = out->floor.value;
    }
    /* Where the listed floor was harmless and not estimated again, its last estimate stands. But
     * traps then include it. */
    const bl_rare_point *nearest = before;
    while (!nearest->floor && nearest > s->points)
        nearest--;
    if (!nearest->floor)
        return;
    const bl_estimate listed =
        part_between(bl_listed_floor_of, nearest, after->floor ? after : nearest, place);
    if (isnan(out->unlisted_fer))
        out->floor = listed;
    else if (nearest == before)
        out->floor = bl_estimate_sum(listed, out->floor);
    bl_floor_describe(nearest->floor, &nearest->of_floor, out->sets);
}

bl_status bl_find_rare_crossing(bl_rare_estimator *estimator, const bl_rare_goal *goal,
                                bl_rare_crossing *out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const double start = bl_seconds();
    search *s;
    BL_NEW(s, 1, &scratch, error);
    s->estimator = estimator;
    s->goal = goal;
    s->arena = &scratch;
    *out = (bl_rare_crossing){.fer = BL_NO_ESTIMATE,
                              .waterfall_fer = (double)NAN,
                              .floor = BL_NO_ESTIMATE,
                              .unlisted_fer = (double)NAN};
    BL_TRY(bl_rare_estimator_start(estimator, error));
    BL_TRY(add_first_points(s, error));
    for (size_t steps = 1; !out->stop; steps++) {
        BL_TRY(go_on(s, &out->stop, error));
        add_up_work(s, out);
        const bool has_interval = !isnan(crossing_db(s, UPPER_LIMIT) - crossing_db(s, LOWER_LIMIT));
        if (out->stop || (!has_interval && steps < STEPS_TO_ENCLOSE))
            continue;
        if (out->trials >= goal->max_trials)
            out->stop = "trials";
        else if (bl_rare_estimator_is_late(estimator, start, goal->seconds))
            out->stop = "time";
    }
    describe_crossing(s, out);
    return BL_OK;
}
