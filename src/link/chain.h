/* Frames through a link. A chain is one thread's workspace; nothing is allocated per frame. */
#ifndef BL_LINK_CHAIN_H
#define BL_LINK_CHAIN_H

#include "link/link.h"

typedef struct bl_chain bl_chain;

/* It starts with the plain tuning. Where the channel cannot tell the order of the cells, it sends
 * the symbols in their own order, and not the layout's. */
bl_status bl_chain_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain **out,
                          bl_error *error);

/* The same, but it always follows the layout. */
bl_status bl_transmitter_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain **out,
                                bl_error *error);

void bl_chain_tune(bl_chain *chain, const bl_tuning *tuning);

/* Sends the random payload that `random` names, at a noise level of n0, and counts its errors. */
bl_frame_outcome bl_chain_run(bl_chain *chain, const bl_random *random, double n0);

/* A symbol whose LLRs are given, in favour of the bits that were sent. */
typedef struct {
    size_t symbol;
    float llrs[BL_MAX_LABEL_BITS];
} bl_forced_symbol;

/* A frame to run. Without what follows `number` it is a plain one, as bl_chain_run sends it. */
typedef struct {
    bl_random random;
    size_t number; /* the caller's */
    /* Random bits, which the receiver knows, are added to the labels. They follow the frame's moves
     * and so let the labels change a few at a time, as a codeword cannot. Not with uncoded planes.
     */
    bool has_free_labels;
    bool defers_retries; /* as bl_codec_steps says; alike for all the trials of a feed */
    /* These replace what the demapper gives. Not with further rounds of demapping. */
    const bl_forced_symbol *forced;
    size_t forced_count;
} bl_trial;

/* Takes a trial as far as the planes of LLRs. */
void bl_chain_start(bl_chain *chain, const bl_trial *trial, double n0);

/* Decodes the trial that was last started, and counts its errors. */
bl_frame_outcome bl_chain_finish(bl_chain *chain);

/* Trials to run, and where their outcomes go. */
typedef struct {
    bool (*next)(void *context, bl_trial *trial); /* false when there are no more */
    void (*take)(void *context, size_t number, bl_frame_outcome outcome);
    void *context;
} bl_frame_feed;

/* Starts and finishes each, with the same outcomes, though not in order: it keeps all the codec's
 * lanes busy. */
void bl_chain_run_all(bl_chain *chain, bl_frame_feed feed, double n0);

/* The frames that it works on at once. */
size_t bl_chain_lanes(const bl_chain *chain);

/* Takes a given payload, one bit a byte, as far as the cells that are sent. */
void bl_chain_transmit(bl_chain *chain, const uint8_t *payload);

/* Takes a random payload as far as the received symbols. */
void bl_chain_send(bl_chain *chain, const bl_random *random, double n0);

/* Takes those as far as the planes of LLRs. `priors` may be NULL. */
void bl_chain_demap(bl_chain *chain, const float *priors);

/* What passes between the stages. It lasts as long as the chain, and shows its latest frame. */
typedef struct {
    const uint8_t *payload; /* the codec's, packed and scrambled */
    bl_codec_view codec;    /* empty if the codec offers none */
    const uint8_t *label_planes;
    const bl_cells *symbols,
        *cells;            /* as sent, or once they are through the channel, as received */
    const uint32_t *times; /* of the cells, if the channel has memory */
    const float *llr_planes;
} bl_frame_view;

bl_frame_view bl_chain_view(const bl_chain *chain);

/* Where a chain reports more than a frame's outcome. Each may be NULL. */
typedef struct {
    double *output_power; /* gets an amplifier's mean output in each frame */
    bl_track *track;      /* the phase loop goes on from this, frame after frame, and keeps it up */
    bl_watcher decoder;   /* sees each iteration, if the codec can be watched */
    bool sees_decisions;  /* the view has the decoder's whole word, from now on */
} bl_observers;

void bl_chain_observe(bl_chain *chain, bl_observers observers);

#endif
