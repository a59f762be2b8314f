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

/* A frame is trapped if the inner decoder ends on a wrong word that fails at most so many checks.
 */
#define BL_CHECKS_OF_TRAP 8

typedef struct {
    const bl_move *frame;
    double weight; /* against the other members' */
    uint32_t bit_errors, packet_errors;
    uint32_t trapped_bits; /* the inner code's wrong information bits if it is trapped; else 0 */
    bool has_deferred_retry;
} bl_member;

/* One replica's frames at one SNR. It has died out if it has no members. */
typedef struct {
    size_t replica; /* below 2^20 */
    double snr_db;
    /* Unless 0, a frame counts as failing only if it is trapped with at least so many bits. */
    uint32_t trapped_bits;
    double fer;       /* its estimate */
    double unseen;    /* the error rate that one member stands for, or stood for at the last */
    double spread;    /* the variance of ln fer, had the members been independent */
    uint64_t decoded; /* the trials that it has cost so far */
    bl_member *members;
    size_t count;
} bl_population;

/* A step up to an SNR, or to more trapped bits. */
typedef struct {
    double snr_db;
    uint32_t trapped_bits;
    double move_size; /* the share of a frame's variance that a move renews */
    double carry;     /* what is added to each member's shortfall: see own_snr.h */
    double shortfall; /* the mean that is then expected */
    size_t number;    /* below 2^10, and not that of any earlier step of the same replica */
    /* For a population that explores. Unless NULL, move_size is only where the steering starts, and
     * this gets the size that suits the SNR. */
    double *steered_size;
} bl_step;

bl_member bl_member_of(const bl_move *frame, double weight, bl_frame_outcome outcome);

bool bl_member_fails(const bl_population *population, bl_member member);

/* Replaces each population by those of its members that fail at the step's SNR too. */
bl_status bl_populations_thin(const bl_trial_source *source, bl_population *populations,
                              size_t count, const bl_step *step, bl_arena *arena, bl_error *error);

/* Gives the population other members. Its error rate changes as their weight does. */
void bl_replace_members(bl_population *population, bl_member *members, size_t count);

/* Keeps those of `tried` that fail. They are its own members, with their latest outcomes. */
void bl_keep_failures(bl_population *population, bl_member *tried);

/* A chain that refuses a move repeats its state, which need be tried only once. */
bool bl_member_is_repeat(const bl_population *population, size_t m);

double bl_population_weight(const bl_population *population);

/* The number of members of equal weight that would be worth as much. */
double bl_population_worth(const bl_population *population);

#endif
