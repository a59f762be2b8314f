/* The frames that stand for all those that fail at one SNR. */
#ifndef BL_RARE_WATERFALL_POPULATION_H
#define BL_RARE_WATERFALL_POPULATION_H

#include "rare/waterfall/trials.h"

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
    double weight; /* against the other members' */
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
    double carry;     /* what is added to each member's shortfall: see own_snr.h */
    double shortfall; /* the mean that is then expected */
    size_t number;    /* below 2^10, and not that of any earlier step of the same replica */
    /* For a population that explores. Unless NULL, move_size is only where the steering starts, and
     * this gets the size that suits the SNR. */
    double *steered_size;
} bl_step;

bl_member bl_member_of(const bl_move *frame, double weight, bl_frame_outcome outcome);

/* Fills populations, of which `replica` and `snr_db` are set, with plain frames that fail. */
bl_status bl_populations_start(const bl_trial_source *source, bl_population *populations,
                               size_t count, bl_arena *arena, bl_error *error);

/* Replaces each population by those of its members that fail at the step's SNR too. */
bl_status bl_populations_thin(const bl_trial_source *source, bl_population *populations,
                              size_t count, const bl_step *step, bl_arena *arena, bl_error *error);

/* Keeps the members that have failed, given the outcomes of those that are no repeats. `outcome`
 * moves past them. */
bl_status bl_keep_failures(bl_population *population, const bl_frame_outcome **outcome,
                           bl_arena *arena, bl_error *error);

/* A chain that refuses a move repeats its state, which need be tried only once. */
bool bl_member_is_repeat(const bl_population *population, size_t m);

double bl_population_weight(const bl_population *population);

/* The number of members of equal weight that would be worth as much. */
double bl_population_worth(const bl_population *population);

#endif
