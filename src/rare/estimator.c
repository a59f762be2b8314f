#include "rare/estimator.h"

#include "rare/waterfall/own_snr.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

/* Each step adds a quarter to a part's terms, within these. */
#define FIRST_REPLICAS 8
#define SKEWED_FER 1e-9
#define REPLICAS_PER_DECADE 3
#define BITS_OF_LONG_FRAME 64800.0
#define BITS_OF_FIRST_REPLICAS 80000.0
#define FEWEST_REPLICAS 4U
#define FEWEST_FLOOR_FRAMES ((size_t)512)
#define MOST_FLOOR_FRAMES ((size_t)1 << 16)

/* The members of a population are correlated. Even in an ideal model that more than doubles the
 * variance. */
#define LEAST_CORRELATION 2.5

/* The explorer is taken to be right within this factor. */
#define EXPLORER_ERROR 100.0

/* A floor that is expected to be the first share of the waterfall is not sampled, and a waterfall
 * that is at most the second share of the floor has no replicas. */
#define NEGLIGIBLE_SHARE 1e-3
#define HARMLESS_SHARE 0.1

/* Traps get replicas of their own where their explorer puts them above this share of the rest. */
#define SHARE_WORTH_TRAPS 0.01

/* These numbers are keys in the journal too. A change to the method or to bl_sums needs others, so
 * that stored steps are not mixed in. */
typedef enum { WATERFALL = 145, LISTED_FLOOR = 146, UNLISTED_FLOOR = 147 } part;
enum { FIELDS = sizeof(bl_sums) / sizeof(double) };

bl_status bl_rare_estimator_start(bl_rare_estimator *estimator, bl_error *error)
{
    if (estimator->ladder)
        return BL_OK;
    return bl_ladder_create(&estimator->source, estimator->arena, &estimator->ladder, error);
}

bool bl_rare_estimator_is_late(const bl_rare_estimator *estimator, double start, double seconds)
{
    return !estimator->is_resuming && bl_seconds() - start + estimator->resumed_seconds >= seconds;
}

/* The sets are searched for once, with the costs that the bits have in the waterfall. */
static bl_status find_sets(bl_rare_estimator *estimator, bl_error *error)
{
    if (estimator->sets)
        return BL_OK;
    bl_rung first;
    bool exists;
    bl_code_sets *sets;
    BL_TRY(bl_ladder_rung(estimator->ladder, 0, &first, &exists, error));
    BL_NEW(sets, 1, estimator->arena, error);
    BL_TRY(bl_code_sets_create(&estimator->source, first.snr_db, estimator->arena, sets, error));
    estimator->sets = sets;
    return BL_OK;
}

/* Says of each member whether the point's listed floor counts it. */
static bl_status find_listed(const bl_trial_source *source, const bl_rare_point *point,
                             const bl_population *population, bool is_listed[BL_POPULATION],
                             bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_trial trials[BL_POPULATION];
    bl_trials different = {point->snr_db, trials, 0};
    size_t trial_of[BL_POPULATION];
    for (size_t m = 0; m < population->count; m++) {
        if (!bl_member_is_repeat(population, m))
            trials[different.count++] = bl_member_trial(source, population->members[m].frame);
        trial_of[m] = different.count - 1;
    }
    bool *claims = NULL;
    if (point->floor)
        BL_TRY(bl_floor_claims(point->floor, &different, &scratch, &claims, error));
    for (size_t m = 0; m < population->count; m++)
        is_listed[m] = claims && claims[trial_of[m]];
    return BL_OK;
}

/* Leaves out the members that another part counts. */
static bl_status add_replica(const bl_trial_source *source, const bl_rare_point *point, part which,
                             const bl_population *population, bl_sums *sums, bl_error *error)
{
    bool is_listed[BL_POPULATION];
    BL_TRY(find_listed(source, point, population, is_listed, error));
    const double fer_per_weight =
        population->count ? population->fer / bl_population_weight(population) : 0;
    double term[BL_UNIT_COUNT] = {0};
    for (size_t m = 0; m < population->count; m++) {
        const bl_member member = population->members[m];
        const bool is_trap = point->traps && bl_ladder_covers(point->traps, member);
        const part owner = is_listed[m] ? LISTED_FLOOR : is_trap ? UNLISTED_FLOOR : WATERFALL;
        if (owner == which && member.bit_errors > 0)
            bl_add_failure(source, fer_per_weight * member.weight, member.bit_errors,
                           member.packet_errors, term);
    }
    bl_sums_add_term(sums, term);
    sums->least_variance += expm1(LEAST_CORRELATION * fmin(population->spread, 1));
    if (population->count > 0)
        sums->unseen += population->fer / BL_CHAINS;
    else
        sums->unseen_by_dead += population->unseen * BL_CHAIN_MEMBERS;
    sums->trials += (double)population->decoded;
    return BL_OK;
}

static bl_status run_replicas(bl_rare_estimator *estimator, const bl_rare_point *point, part which,
                              size_t first, size_t count, bl_sums *sums, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_population *populations;
    BL_TRY(bl_ladder_climb(which == WATERFALL ? estimator->ladder : point->traps, point->snr_db,
                           first, count, &scratch, &populations, error));
    for (size_t r = 0; r < count; r++)
        BL_TRY(add_replica(&estimator->source, point, which, &populations[r], sums, error));
    return BL_OK;
}

static bool is_sound(const bl_sums *stored, size_t count)
{
    double values[FIELDS];
    memcpy(values, stored, sizeof values);
    for (size_t f = 0; f < FIELDS; f++)
        if (!(values[f] >= 0 && isfinite(values[f])))
            return false;
    return stored->terms == (double)count;
}

/* A step is told apart by all that its sums depend on: also by what the other parts take from it,
 * and by the ladder of traps, for which its error rate at the foot stands. */
static bl_status key_of_step(const bl_rare_point *point, part which, size_t first, double *key,
                             bl_error *error)
{
    bl_rung foot = {0};
    bool exists;
    if (point->traps && which != LISTED_FLOOR)
        BL_TRY(bl_ladder_rung(point->traps, 0, &foot, &exists, error));
    const double facts[] = {point->snr_db, (double)first, foot.fer,
                            point->floor && bl_floor_is_sampled(point->floor)};
    *key = which;
    for (size_t n = 0; n < BL_COUNT(facts); n++)
        *key = bl_digest(*key, facts[n]);
    return BL_OK;
}

/* Adds `count` terms to one of the point's parts, from the journal if it has them. */
static bl_status take_step(bl_rare_estimator *estimator, bl_rare_point *point, part which,
                           size_t count, bl_error *error)
{
    bl_sums *const sums = which == WATERFALL      ? &point->of_waterfall
                          : which == LISTED_FLOOR ? &point->of_floor
                                                  : &point->of_traps;
    const size_t first = (size_t)sums->terms;
    double key;
    BL_TRY(key_of_step(point, which, first, &key, error));
    const bl_journal_entry entry =
        bl_journal_open(bl_monitor_journal(estimator->source.monitor), key);
    bl_sums step = {0};
    if (entry.stored.count == FIELDS)
        memcpy(&step, entry.stored.values, sizeof step);
    estimator->is_resuming = is_sound(&step, count);
    if (!estimator->is_resuming) {
        const double start = bl_seconds();
        double values[FIELDS];
        step = (bl_sums){0};
        BL_TRY(which == LISTED_FLOOR
                   ? bl_floor_sample(point->floor, first, count, &step, error)
                   : run_replicas(estimator, point, which, first, count, &step, error));
        step.seconds = bl_seconds() - start;
        bl_journal_write(&entry, memcpy(values, &step, sizeof step), FIELDS);
    } else {
        estimator->resumed_seconds += step.seconds;
    }
    bl_sums_add(sums, &step);
    return BL_OK;
}

static bl_status start_floor(bl_rare_estimator *estimator, bl_floor_place place, double negligible,
                             bl_arena *arena, bl_rare_point *point, bl_error *error)
{
    BL_TRY(find_sets(estimator, error));
    BL_TRY(bl_floor_create(&estimator->source, estimator->sets, point->snr_db, place, negligible,
                           arena, &point->floor, error));
    if (!bl_floor_is_sampled(point->floor))
        return BL_OK;
    /* A short code has many kinds of set that matter, and its frames are cheap. */
    const size_t frames = bl_is_short(estimator->source.link) ? 8192 : 1024;
    return take_step(estimator, point, LISTED_FLOOR, frames, error);
}

static bool searches_sets(const bl_rare_estimator *estimator, double snr_db)
{
    return estimator->looks_for_floors && bl_has_floor_search(estimator->source.link, snr_db);
}

static double replicas_for_depth(double guess)
{
    return FIRST_REPLICAS + REPLICAS_PER_DECADE * log10(SKEWED_FER / guess);
}

/* Replicas are skewed: a run that has not yet met one of the rare large ones would look precise,
 * and be too low. The skew grows with depth and in shorter frames, and is worst in a short code
 * whose trapping sets no floor takes from them. */
static size_t first_replicas(const bl_rare_estimator *estimator, const bl_rare_point *point,
                             double guess)
{
    const bl_link *const link = estimator->source.link;
    const double bits = (double)link->codec->sent_bits;
    const bool has_own_sets = link->codec->is_coded && !searches_sets(estimator, point->snr_db);
    const double for_length = bl_carries_own_snr(link)
                                  ? FEWEST_REPLICAS * sqrt(BITS_OF_LONG_FRAME / bits)
                                  : FIRST_REPLICAS;
    const double for_sets = has_own_sets ? BITS_OF_FIRST_REPLICAS / bits : 0;
    const double most = fmax(replicas_for_depth(guess), fmax(for_length, for_sets));
    return BL_MIN(BL_MAX(FEWEST_REPLICAS, (size_t)most), BL_MAX_POPULATIONS);
}

/* The FER of the explorer of traps, without its share that the listed floor counts. */
static bl_status guess_unlisted(const bl_rare_estimator *estimator, const bl_rare_point *point,
                                double *fer, bl_error *error)
{
    const bl_population *explorer;
    bool is_listed[BL_POPULATION];
    double unlisted = 0;
    BL_TRY(bl_ladder_guess(estimator->traps.ladder, point->snr_db, fer, error));
    BL_TRY(bl_ladder_explorer(estimator->traps.ladder, point->snr_db, &explorer, error));
    BL_TRY(find_listed(&estimator->source, point, explorer, is_listed, error));
    for (size_t m = 0; m < explorer->count; m++)
        unlisted += !is_listed[m];
    *fer *= explorer->count ? unlisted / (double)explorer->count : 1;
    return BL_OK;
}

/* `rest` is the FER that is expected of the other parts. */
static bl_status start_traps(bl_rare_estimator *estimator, double rest, bl_rare_point *point,
                             bl_error *error)
{
    if (estimator->traps.most_frames != estimator->trap_frames)
        BL_TRY(bl_ladder_seek_traps(estimator->ladder, estimator->trap_frames, &estimator->traps,
                                    error));
    bl_ladder *const traps = estimator->traps.ladder;
    point->has_doubtful_traps = estimator->traps.were_too_few;
    if (!traps)
        return BL_OK;
    bl_rung foot;
    bool exists;
    double guess;
    BL_TRY(bl_ladder_rung(traps, 0, &foot, &exists, error));
    if (point->snr_db < foot.snr_db)
        return BL_OK;
    BL_TRY(guess_unlisted(estimator, point, &guess, error));
    if (!(guess > SHARE_WORTH_TRAPS * rest))
        return BL_OK;
    point->traps = traps;
    return take_step(estimator, point, UNLISTED_FLOOR,
                     (size_t)fmax(FIRST_REPLICAS, replicas_for_depth(guess)), error);
}

bl_status bl_rare_point_start(bl_rare_estimator *estimator, bl_point_request request,
                              bl_arena *arena, bl_rare_point *point, bl_error *error)
{
    const bl_link *const link = estimator->source.link;
    double guess;
    *point = (bl_rare_point){request.snr_db, .waterfall_limit = (double)NAN};
    for (bl_unit unit = 0; request.lower && unit < BL_UNIT_COUNT; unit++)
        point->floor_limits[unit] = bl_listed_floor_of(request.lower, unit).high;
    BL_TRY(bl_ladder_guess(estimator->ladder, request.snr_db, &guess, error));
    if (!request.lower && searches_sets(estimator, request.snr_db))
        BL_TRY(start_floor(estimator, BL_AFTER_OUTER_CODE,
                           fmax(request.negligible, NEGLIGIBLE_SHARE * guess), arena, point,
                           error));
    if (estimator->looks_for_floors && link->codec->is_coded && guess <= BL_FER_AT_FOOT)
        BL_TRY(
            start_traps(estimator, guess + bl_floor_of(point, BL_OF_FRAMES).value, point, error));
    if (guess > 0 &&
        EXPLORER_ERROR * guess > HARMLESS_SHARE * bl_floor_of(point, BL_OF_FRAMES).value)
        return take_step(estimator, point, WATERFALL, first_replicas(estimator, point, guess),
                         error);
    point->waterfall_limit = EXPLORER_ERROR * fmax(guess, BL_LADDER_DEPTH);
    return BL_OK;
}

bl_status bl_inner_floor_start(bl_rare_estimator *estimator, bl_point_request request,
                               bl_arena *arena, bl_rare_point *point, bl_error *error)
{
    *point = (bl_rare_point){request.snr_db, .waterfall_limit = 0};
    return start_floor(estimator, BL_BEFORE_OUTER_CODE, request.negligible, arena, point, error);
}

static bl_status add_replicas(bl_rare_estimator *estimator, bl_rare_point *point, part which,
                              size_t replicas, bool *was_possible, bl_error *error)
{
    const size_t more = BL_MIN(BL_MIN(BL_MAX(replicas / 4, FEWEST_REPLICAS), BL_MAX_POPULATIONS),
                               BL_MAX_REPLICAS - replicas);
    *was_possible = replicas > 0 && more > 0;
    return *was_possible ? take_step(estimator, point, which, more, error) : BL_OK;
}

static double doubt_of(bl_estimate estimate)
{
    return estimate.high - estimate.value;
}

bl_status bl_rare_point_refine(bl_rare_estimator *estimator, bl_rare_point *point, bl_unit unit,
                               bool *was_possible, bl_error *error)
{
    const double waterfall = doubt_of(bl_waterfall_of(point, unit));
    const double listed = doubt_of(bl_listed_floor_of(point, unit));
    const size_t replicas = (size_t)point->of_waterfall.terms,
                 frames = (size_t)point->of_floor.terms;
    if (doubt_of(bl_unlisted_floor_of(point, unit)) > fmax(waterfall, listed))
        return add_replicas(estimator, point, UNLISTED_FLOOR, (size_t)point->of_traps.terms,
                            was_possible, error);
    if (listed > waterfall) {
        const size_t more = BL_MIN(BL_MAX(frames / 4, FEWEST_FLOOR_FRAMES), MOST_FLOOR_FRAMES);
        *was_possible = frames > 0 && bl_escaped_fer(point) == 0;
        return *was_possible ? take_step(estimator, point, LISTED_FLOOR, more, error) : BL_OK;
    }
    if (replicas == 0 && point->waterfall_limit > EXPLORER_ERROR * BL_LADDER_DEPTH) {
        const size_t first =
            first_replicas(estimator, point, point->waterfall_limit / EXPLORER_ERROR);
        point->waterfall_limit = (double)NAN; /* at this precision it is negligible no longer */
        *was_possible = true;
        return take_step(estimator, point, WATERFALL, first, error);
    }
    return add_replicas(estimator, point, WATERFALL, replicas, was_possible, error);
}

bl_estimate bl_waterfall_of(const bl_rare_point *point, bl_unit unit)
{
    return isnan(point->waterfall_limit) ? bl_sums_estimate(&point->of_waterfall, unit)
                                         : (bl_estimate){0, 0, point->waterfall_limit};
}

double bl_escaped_fer(const bl_rare_point *point)
{
    enum { FEWEST_FAILURES = 3, MARGIN = 3 };
    const bl_sums *const sums = &point->of_floor;
    if (sums->heavy_failures < FEWEST_FAILURES)
        return 0;
    const double heavy = sums->heavy_weight / sums->terms;
    const double seen = bl_waterfall_of(point, BL_OF_FRAMES).high +
                        bl_unlisted_floor_of(point, BL_OF_FRAMES).high +
                        sums->sums[BL_OF_FRAMES] / sums->terms / MARGIN;
    return heavy > MARGIN * seen ? heavy : 0;
}

bl_estimate bl_listed_floor_of(const bl_rare_point *point, bl_unit unit)
{
    if (!point->floor)
        return (bl_estimate){0, 0, point->floor_limits[unit]};
    bl_estimate floor = bl_floor_estimate(point->floor, &point->of_floor, unit);
    floor.high = fmin(1, floor.high + 2 * bl_escaped_fer(point));
    return floor;
}

bl_estimate bl_unlisted_floor_of(const bl_rare_point *point, bl_unit unit)
{
    return point->traps ? bl_sums_estimate(&point->of_traps, unit) : (bl_estimate){0, 0, 0};
}

bl_estimate bl_floor_of(const bl_rare_point *point, bl_unit unit)
{
    return bl_estimate_sum(bl_listed_floor_of(point, unit), bl_unlisted_floor_of(point, unit));
}

bl_estimate bl_total_of(const bl_rare_point *point, bl_unit unit)
{
    return bl_estimate_sum(bl_waterfall_of(point, unit), bl_floor_of(point, unit));
}

double bl_floor_trials(const bl_rare_point *point)
{
    return point->floor ? (double)bl_floor_survey_trials(point->floor) + point->of_floor.trials : 0;
}

/* At these rates a count is close to Poisson, whose tails are the wider. */
bool bl_count_contradicts(const bl_counts *counts, bl_estimate fer)
{
    const double frames = (double)counts->frames, errors = (double)counts->frame_errors;
    const double expected = fmin(fmax(errors, frames * fer.low), frames * fer.high);
    if (errors > 1000)
        return fabs(errors - expected) > gsl_cdf_ugaussian_Qinv(0.005) * sqrt(expected);
    if (errors > expected)
        return gsl_cdf_gamma_P(expected, errors, 1) < 0.005;
    return errors < expected && gsl_cdf_gamma_Q(fmin(expected, 1e4), errors + 1, 1) < 0.005;
}
