/* One frame through a link. A chain is one thread's workspace; nothing is allocated per frame. */
#ifndef BL_LINK_CHAIN_H
#define BL_LINK_CHAIN_H

#include "link/link.h"

typedef struct {
    const bl_link *link;
    bl_simd tier;
    uint8_t *packed;   /* the payload and its BCH parity, eight bits a byte */
    uint8_t *codeword; /* the payload, the BCH parity and the LDPC parity, then zeros */
    uint8_t *label_planes;
    bl_cells cells;
    float *gains;
    float *llr_planes;
    float *llrs;      /* in codeword order */
    uint8_t *decided; /* the information bits */
    uint8_t *encoder_scratch;
    float *demapper_scratch;
    bl_decoder decoder;
} bl_chain;

typedef struct {
    uint32_t bit_errors;      /* in the payload, at the end of the chain */
    uint32_t ldpc_bit_errors; /* in the LDPC decoder's information bits, before BCH */
    uint32_t iterations;
} bl_frame_outcome;

bl_status bl_chain_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain *chain,
                          bl_error *error);

/* Encodes and maps the payload in chain->packed into chain->cells. */
void bl_chain_transmit(bl_chain *chain);

/* Sends the random payload that `random` names, at a noise level of n0, and counts its errors. */
bl_frame_outcome bl_chain_run(bl_chain *chain, const bl_random *random, double n0);

#endif
