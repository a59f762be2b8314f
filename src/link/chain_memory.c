/* A chain's buffers. */
#include "link/chain.h"

#include <string.h>

/* What the decoder is told of a shortened bit. */
#define CERTAIN_LLR 1e3F

/* With its padding, which follows it. */
static size_t codeword_room(const bl_link *link)
{
    return bl_round_up((link->ldpc ? link->ldpc->n : link->coded_bits) + BL_MAX_LABEL_BITS,
                       BL_PADDING);
}

static bl_status create_cells(size_t count, bl_arena *arena, bl_cells *cells, bl_error *error)
{
    *cells = (bl_cells){count, .stride = bl_round_up(count, BL_PADDING)};
    BL_NEW(cells->i, 2 * cells->stride, arena, error);
    cells->q = cells->i + cells->stride;
    return BL_OK;
}

static bl_status create_sender(const bl_link *link, bl_simd tier, const bl_layout *layout,
                               bl_arena *arena, bl_chain *chain, bl_error *error)
{
    *chain = (bl_chain){link, tier, bl_plain_tuning(link), .layout = layout};
    BL_TRY(create_cells(link->symbols, arena, &chain->symbols, error));
    chain->cells = chain->symbols;
    if (layout)
        BL_TRY(create_cells(link->symbols, arena, &chain->cells, error));
    const size_t planes = link->constellation->bits * chain->cells.stride;
    BL_NEW(chain->packed, bl_words_for(link->information_bits) * sizeof(uint32_t), arena, error);
    BL_NEW(chain->uncoded,
           bl_words_for(link->uncoded_planes * chain->cells.stride) * sizeof(uint32_t), arena,
           error);
    BL_NEW(chain->codeword, codeword_room(link), arena, error);
    chain->message = chain->codeword;
    if (link->matching.information)
        BL_NEW(chain->message, link->information_bits, arena, error);
    BL_NEW(chain->label_planes, planes, arena, error);
    BL_NEW(chain->times, chain->cells.stride, arena, error);
    BL_NEW(chain->encoder_scratch, link->ldpc ? bl_ldpc_encoder_scratch(link->ldpc) : 0, arena,
           error);
    /* The interleaver never writes past the codeword, so the filler symbols keep these ones. */
    memset(chain->label_planes, 1, planes);
    return BL_OK;
}

bl_status bl_transmitter_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain *chain,
                                bl_error *error)
{
    return create_sender(link, tier, link->layout, arena, chain, error);
}

static bl_status create_decoder(bl_chain *chain, bl_arena *arena, bl_error *error)
{
    const bl_link *const link = chain->link;
    const size_t planes = link->constellation->bits * chain->cells.stride;
    /* The LLRs of bits that are not sent are never written again, so those of punctured ones stay
     * 0. */
    for (size_t n = 0; n < link->matching.shortened_count; n++)
        chain->llrs[link->matching.shortened[n]] = CERTAIN_LLR;
    if (link->matching.information)
        BL_NEW(chain->decided_message, link->information_bits, arena, error);
    BL_NEW(chain->decided_planes, link->subsets ? planes : 0, arena, error);
    BL_NEW(chain->extrinsic, link->options.demapper_rounds ? codeword_room(link) : 0, arena, error);
    BL_NEW(chain->prior_planes, link->options.demapper_rounds ? planes : 0, arena, error);
    BL_TRY(bl_decoder_create(link->ldpc, &link->options.decoder, chain->tier, arena,
                             &chain->decoder, error));
    BL_NEW(chain->waiting, bl_chain_lanes(chain) * link->information_bits, arena, error);
    return BL_OK;
}

bl_status bl_chain_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain *chain,
                          bl_error *error)
{
    const bool order_matters = !bl_link_is_plain(link) || bl_channel_has_memory(&link->channel);
    BL_TRY(create_sender(link, tier, order_matters ? link->layout : NULL, arena, chain, error));
    const size_t bits = link->constellation->bits, stride = chain->cells.stride;
    const size_t demapped_together =
        BL_MAX(link->options.uses_centroids || link->subsets ? bits : link->mapper->widest_set,
               link->rotation ? bl_rotation_scratch_bits(link->rotation) : 0);
    BL_NEW(chain->indices, stride, arena, error);
    BL_NEW(chain->gains, chain->layout ? 2 * stride : 0, arena, error);
    BL_NEW(chain->channel_scratch, bl_channel_scratch(&link->channel, &chain->cells), arena, error);
    BL_NEW(chain->phase_steps, link->options.carrier.is_on ? 2 * stride : 0, arena, error);
    BL_NEW(chain->demapper_scratch, bl_demapper_scratch(demapped_together), arena, error);
    if (link->options.demapper == BL_DEMAPPER_INTERPOLATED)
        BL_TRY(bl_llr_grid_create(bits, arena, &chain->grid, error));
    BL_NEW(chain->llr_planes, bits * stride, arena, error);
    BL_NEW(chain->llrs, codeword_room(link), arena, error);
    BL_NEW(chain->decided, codeword_room(link), arena, error);
    chain->decided_message = chain->decided;
    return link->ldpc ? create_decoder(chain, arena, error) : BL_OK;
}
