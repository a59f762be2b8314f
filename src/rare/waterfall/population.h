/* One step of splitting: from frames that fail at one SNR to frames that fail at a higher one.
 *
 * The share of a population that still fails is the ratio of the two error rates. A few of those
 * survivors then start Markov chains, whose moves (core/moves.h) are accepted if the frame goes on
 * failing. The chains' states are the members of the next population. This is the waste-free
 * form of sequential Monte Carlo. With SNRs and steps that are fixed beforehand it has no bias. */
#ifndef BL_RARE_WATERFALL_POPULATION_H
#define BL_RARE_WATERFALL_POPULATION_H

#include "rare/common/trial_source.h"

/* Sizes near these cost about the same for a given precision. Neighbouring states are much alike,
 * so a chain takes two moves from one member to the next. */
#define BL_CHAINS ((size_t)10)
#define BL_CHAIN_MEMBERS ((size_t)10)
#define BL_CHAIN_MOVES (2 * BL_CHAIN_MEMBERS - 1)
#define BL_POPULATION (BL_CHAINS * BL_CHAIN_MEMBERS)

/* So many populations can take a step together. */
#define BL_MAX_POPULATIONS ((size_t)512)

typedef struct {
    const bl_move *frame;
    uint32_t bit_errors, packet_errors;
    bool has_deferred_retry;
} bl_member;

/* One replica's frames at one SNR. It has died out if it has no members. */
typedef struct {
    size_t replica; /* below 2^20 */
    double snr_db;
    double fer;       /* its estimate */
    double unseen;    /* the error rate that one member stands for, or stood for at the last */
    double spread;    /* the variance of ln fer, had the members been independent */
    uint64_t decoded; /* the trials that it has cost so far */
    bl_member *members;
    size_t count;
} bl_population;

/* A step up to an SNR. */
typedef struct {
    double snr_db;
    double move_size; /* the share of a frame's variance that a move renews */
    double gap_db;    /* over which FER falls by a factor of about four */
    size_t number;    /* below 2^10, and not that of any earlier step of the same replica */
    /* For a population that explores. Unless NULL, move_size is only where the steering starts, and
     * this gets the size that suits the SNR. */
    double *steered_size;
} bl_step;

bl_trial bl_member_trial(const bl_trial_source *source, const bl_move *frame);

/* Fills populations, of which `replica` and `snr_db` are set, with plain frames that fail. */
bl_status bl_populations_start(const bl_trial_source *source, bl_population *populations,
                               size_t count, bl_arena *arena, bl_error *error);

/* Replaces each population by those of its members that fail at `snr_db` too. */
bl_status bl_populations_thin(const bl_trial_source *source, bl_population *populations,
                              size_t count, double snr_db, bl_arena *arena, bl_error *error);

/* On the way up, a frame fails if it does so without a retry that is unlikely to help, which takes
 * many times as long. This runs those retries, and keeps the members that fail in the end. */
bl_status bl_populations_confirm(const bl_trial_source *source, bl_population *populations,
                                 size_t count, bl_arena *arena, bl_error *error);

/* Thins the populations, which are at one SNR, and fills them up again. Their old members stay as
 * they are. */
bl_status bl_populations_step(const bl_trial_source *source, bl_population *populations,
                              size_t count, const bl_step *step, bl_arena *arena, bl_error *error);

/* A chain that refuses a move repeats its state, which need be tried only once. */
bool bl_member_is_repeat(const bl_population *population, size_t m);

#endif
