#include "link/chain.h"

#include "core/bits.h"

#include <string.h>

static size_t words_for(size_t bits)
{
    return bl_round_up(bits, 32) / 32;
}

static void draw_payload(bl_chain *chain, const bl_random *random)
{
    BL_KERNEL(bl_random_words, chain->tier)
    (random, BL_STREAM_PAYLOAD, (void *)chain->packed, words_for(chain->link->payload_bits));
}

void bl_chain_transmit(bl_chain *chain)
{
    const bl_link *const link = chain->link;
    if (link->bch)
        bl_bch_encode(link->bch, chain->packed);
    bl_bits_unpack(chain->packed, link->information_bits, chain->codeword);
    if (link->ldpc)
        BL_KERNEL(bl_ldpc_encode, chain->tier)(link->ldpc, chain->codeword, chain->encoder_scratch);
    bl_interleave(link->interleaver, chain->codeword, chain->label_planes, chain->cells.stride);
    BL_KERNEL(bl_map, chain->tier)(link->mapper, chain->label_planes, &chain->cells);
}

/* Fills chain->decided from chain->cells alone. Returns the decoder's iterations. */
static size_t receive(bl_chain *chain)
{
    const bl_link *const link = chain->link;
    BL_KERNEL(bl_demap, chain->tier)
    (link->mapper, link->options.demapper, &chain->cells, chain->demapper_scratch,
     chain->llr_planes);
    bl_deinterleave(link->interleaver, chain->llr_planes, chain->cells.stride, chain->llrs);
    if (link->ldpc)
        return bl_decode(&chain->decoder, chain->llrs, chain->decided);

    const float *const llrs = chain->llrs;
    uint8_t *const decided = chain->decided;
    for (size_t i = 0, count = link->information_bits; i < count; i++)
        decided[i] = llrs[i] < 0;
    return 0;
}

/* Up to t errors are always corrected, so the BCH decoder runs only on frames with more: it may
 * give up on those, or make them worse. */
static size_t errors_after_bch(bl_chain *chain, size_t errors_before)
{
    const bl_bch *const bch = chain->link->bch;
    if (errors_before <= bch->t)
        return 0;
    bl_bits_pack(chain->decided, bch->n, chain->packed);
    if (bl_bch_decode(bch, chain->packed))
        bl_bits_unpack(chain->packed, bch->k, chain->decided);
    return bl_bits_count_differences(chain->codeword, chain->decided, bch->k);
}

bl_frame_outcome bl_chain_run(bl_chain *chain, const bl_random *random, double n0)
{
    const bl_link *const link = chain->link;
    draw_payload(chain, random);
    bl_chain_transmit(chain);
    chain->cells.n0 = n0;
    const bl_channel_pass pass = {&link->options.channel, random, chain->tier, chain->gains};
    bl_channel_model_of(pass.options)->apply(&pass, &chain->cells);
    const size_t iterations = receive(chain);

    const size_t before =
        bl_bits_count_differences(chain->codeword, chain->decided, link->information_bits);
    const size_t after = link->bch ? errors_after_bch(chain, before) : before;
    return (bl_frame_outcome){(uint32_t)after, (uint32_t)before, (uint32_t)iterations};
}

bl_status bl_chain_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain *chain,
                          bl_error *error)
{
    const size_t bits = link->constellation->bits, stride = bl_round_up(link->symbols, BL_PADDING);
    const size_t words = bl_round_up(words_for(link->information_bits), BL_RANDOM_GROUP);
    *chain = (bl_chain){link, tier, .cells = {.count = link->symbols, .stride = stride}};
    BL_NEW(chain->packed, words * sizeof(uint32_t), arena, error);
    BL_NEW(chain->codeword, bits * stride, arena, error);
    BL_NEW(chain->label_planes, bits * stride, arena, error);
    BL_NEW(chain->cells.i, stride, arena, error);
    BL_NEW(chain->cells.q, stride, arena, error);
    if (bl_channel_model_of(&link->options.channel)->fades)
        BL_NEW(chain->gains, 2 * stride, arena, error);
    BL_NEW(chain->demapper_scratch, link->mapper->scratch, arena, error);
    BL_NEW(chain->llr_planes, bits * stride, arena, error);
    BL_NEW(chain->llrs, bits * stride, arena, error);
    BL_NEW(chain->decided, link->information_bits, arena, error);
    /* The interleaver never writes past the codeword, so the filler symbols keep these ones. */
    memset(chain->label_planes, 1, bits * stride);
    if (!link->ldpc)
        return BL_OK;
    BL_NEW(chain->encoder_scratch, bl_ldpc_encoder_scratch(link->ldpc), arena, error);
    return bl_decoder_create(link->ldpc, &link->options.decoder, tier, arena, &chain->decoder,
                             error);
}
