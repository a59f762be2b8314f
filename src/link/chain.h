/* One frame through a link. A chain is one thread's workspace; nothing is allocated per frame. */
#ifndef BL_LINK_CHAIN_H
#define BL_LINK_CHAIN_H

#include "link/link.h"
#include "modem/demappers/interpolated.h"

/* How a link is run at one SNR. tuning/meter.h finds it. */
typedef struct {
    const bl_mapper *sender, *receiver;
    const bl_constellation *expected; /* the receiver's points */
    double ibo_db, obo_db;            /* NAN without an amplifier */
    double gain_i, gain_q;            /* from the expected points to the matched filter's output */
    double distortion;                /* the power there that the gain does not explain */
    bool has_loop;
    bl_loop loop;
} bl_tuning;

/* All that a linear channel with a perfect carrier needs. */
bl_tuning bl_plain_tuning(const bl_link *link);

/* The mean Es/N0 that arrives: with an amplifier, Csat/N less the output back-off. */
double bl_tuned_esn0_db(const bl_tuning *tuning, double snr_db);

/* The noise that the demapper is told of, when the channel's is n0. */
double bl_tuned_n0(const bl_tuning *tuning, double n0);

typedef struct {
    const bl_link *link;
    bl_simd tier;
    bl_tuning tuning; /* plain at first */
    uint8_t *packed;  /* the protected payload and its BCH parity, eight bits a byte */
    uint8_t *uncoded; /* the rest of the payload, packed by plane */
    uint8_t
        *message; /* the information bits; the start of the codeword, if that is where they go */
    uint8_t *codeword; /* then zeros */
    uint8_t *label_planes;
    bl_cells symbols;        /* from the mapper, and into the demapper */
    bl_cells cells;          /* through the channel; the same arrays unless there is a layout */
    const bl_layout *layout; /* the link's, unless the channel would not notice it */
    uint32_t *times, *indices;
    float *gains;
    bl_llr_grid grid;
    float *llr_planes;
    float *llrs; /* in codeword order */
    uint8_t *decided, *decided_message, *decided_planes;
    uint8_t *waiting; /* the messages of the frames in the decoder's lanes */
    bl_decoder decoder;
    float *extrinsic, *prior_planes; /* for iterative demapping */
    uint8_t *encoder_scratch;
    float *channel_scratch, *demapper_scratch, *phase_steps;
    double *output_power; /* unless NULL, gets the amplifier's */
    bl_track track;
    bool keeps_phase; /* the loop runs on from the last frame */
} bl_chain;

typedef struct {
    uint32_t bit_errors;      /* in the payload, at the end of the chain */
    uint32_t ldpc_bit_errors; /* in the LDPC decoder's information bits, before BCH */
    uint32_t iterations;
    uint32_t uncoded_bit_errors; /* the part of bit_errors that is in uncoded bits */
    bool was_retried;
    bool is_ldpc_undetected; /* the LDPC decoder ended on a wrong codeword */
    bool is_undetected;      /* so did the last decoder, be it LDPC or BCH */
} bl_frame_outcome;

bl_status bl_chain_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain *chain,
                          bl_error *error);

/* A chain for bl_chain_transmit alone, which leaves out no stage. */
bl_status bl_transmitter_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain *chain,
                                bl_error *error);

/* Sends the random payload that `random` names, at a noise level of n0, and counts its errors. */
bl_frame_outcome bl_chain_run(bl_chain *chain, const bl_random *random, double n0);

/* Frames to run, and where their outcomes go. */
typedef struct {
    bool (*next)(void *context, bl_random *random); /* false when there are no more */
    void (*take)(void *context, uint64_t frame, bl_frame_outcome outcome);
    void *context;
} bl_frame_feed;

/* bl_chain_run for each, with the same outcomes, though not in order: it keeps all the decoder's
 * lanes busy. */
void bl_chain_run_all(bl_chain *chain, bl_frame_feed feed, double n0);

/* The frames that it works on at once. */
size_t bl_chain_lanes(const bl_chain *chain);

/* Its stages. The first encodes and maps the payload in chain->packed and chain->uncoded into
 * chain->cells. The second takes a random payload as far as the demapper. The third fills
 * chain->llr_planes; `priors` may be NULL. */
void bl_chain_transmit(bl_chain *chain);
void bl_chain_send(bl_chain *chain, const bl_random *random, double n0);
void bl_chain_demap(bl_chain *chain, const float *priors);

#endif
