#include "link/chain.h"

#include "core/bits.h"
#include "core/decibel.h"

#include <string.h>

bl_tuning bl_plain_tuning(const bl_link *link)
{
    return (bl_tuning){link->mapper, link->mapper, link->constellation,
                       (double)NAN,  (double)NAN,  .gain_i = 1};
}

double bl_tuned_esn0_db(const bl_tuning *tuning, double snr_db)
{
    return isnan(tuning->obo_db) ? snr_db : snr_db - tuning->obo_db;
}

double bl_tuned_n0(const bl_tuning *tuning, double n0)
{
    return (n0 + tuning->distortion) /
           (tuning->gain_i * tuning->gain_i + tuning->gain_q * tuning->gain_q);
}

static size_t words_for(size_t bits)
{
    return bl_round_up(bits, 32) / 32;
}

void bl_chain_transmit(bl_chain *chain)
{
    const bl_link *const link = chain->link;
    /* Descrambling would change no count of errors, so the receiver has no such stage. */
    for (size_t n = 0; link->scrambler && 8 * n < link->payload_bits; n++)
        chain->packed[n] ^= link->scrambler[n];
    if (link->bch)
        bl_bch_encode(link->bch, chain->packed);
    bl_bits_unpack(chain->packed, link->information_bits, chain->codeword);
    if (link->ldpc)
        BL_KERNEL(bl_ldpc_encode, chain->tier)(link->ldpc, chain->codeword, chain->encoder_scratch);
    bl_interleave(link->interleaver, chain->codeword, chain->label_planes, chain->cells.stride);
    BL_KERNEL(bl_map, chain->tier)(chain->tuning.sender, chain->label_planes, &chain->symbols);
    if (link->rotation)
        bl_rotate(link->rotation, &chain->symbols);
    if (chain->layout)
        bl_layout_spread(chain->layout, &chain->symbols, &chain->cells);
}

/* Divides by the tuning's gain. */
static void equalise(const bl_tuning *tuning, bl_cells *cells)
{
    const double power = tuning->gain_i * tuning->gain_i + tuning->gain_q * tuning->gain_q;
    const float c = (float)(tuning->gain_i / power), s = (float)(tuning->gain_q / power);
    float *restrict const i = cells->i, *restrict const q = cells->q;
    for (size_t n = 0, stride = cells->stride; n < stride; n++) {
        const float along = c * i[n] + s * q[n];
        q[n] = c * q[n] - s * i[n];
        i[n] = along;
    }
    cells->n0 = bl_tuned_n0(tuning, cells->n0);
}

/* A frame starts in lock, with an error drawn from the loop's steady state. */
static void recover_carrier(bl_chain *chain, const bl_random *random)
{
    const size_t stride = chain->cells.stride;
    float *const steps = chain->phase_steps, *const spare = steps + stride;
    memset(steps, 0, 2 * stride * sizeof *steps);
    BL_KERNEL(bl_add_gaussian, chain->tier)(random, BL_STREAM_PHASE, 1, steps, spare, stride);
    if (!chain->keeps_phase)
        chain->track = (bl_track){.error = (double)spare[0] *
                                           sqrt(fmin(chain->tuning.loop.variance, M_PI * M_PI))};
    bl_track_carrier(&chain->tuning.loop, chain->tier, steps, &chain->cells, &chain->track);
}

void bl_chain_send(bl_chain *chain, const bl_random *random, double n0)
{
    const bl_link *const link = chain->link;
    bl_random_words_fn *const draw = BL_KERNEL(bl_random_words, chain->tier);
    draw(random, BL_STREAM_PAYLOAD, (void *)chain->packed, words_for(link->payload_bits));
    bl_chain_transmit(chain);

    if (bl_channel_has_memory(&link->channel))
        bl_framing_positions(link->framing, random->frame, chain->times);
    const bl_channel_pass pass = {&link->channel,
                                  random,
                                  chain->tier,
                                  chain->times,
                                  chain->indices,
                                  chain->channel_scratch,
                                  .drive = bl_from_db(-chain->tuning.ibo_db / 2),
                                  chain->output_power};
    chain->cells.n0 = n0;
    bl_channel_apply(&pass, &chain->cells);
    if (link->channel.waveform)
        equalise(&chain->tuning, &chain->cells);
    if (chain->tuning.has_loop)
        recover_carrier(chain, random);
    if (chain->layout)
        bl_layout_collect(chain->layout, &chain->cells, chain->gains, &chain->symbols);
    else
        chain->symbols = chain->cells;
}

void bl_chain_demap(bl_chain *chain, const float *priors)
{
    const bl_rotation *const rotation = chain->link->rotation;
    const bl_cells *const symbols = &chain->symbols;
    if (!rotation || bl_rotated_symbols(rotation, symbols->count) < symbols->count)
        BL_KERNEL(bl_demap, chain->tier)
        (chain->tuning.receiver, chain->link->options.demapper, symbols, priors,
         chain->demapper_scratch, chain->llr_planes);
    if (rotation)
        BL_KERNEL(bl_demap_rotated, chain->tier)
        (rotation, symbols, priors, chain->demapper_scratch, chain->llr_planes);
}

static void decide_by_sign(const float *restrict llrs, size_t count, uint8_t *restrict decided)
{
    for (size_t i = 0; i < count; i++)
        decided[i] = llrs[i] < 0;
}

/* Fills chain->decided from chain->symbols alone. In each extra round the demapper takes what the
 * decoder has added, and the decoder starts afresh. Returns the decoder's iterations. */
static size_t receive(bl_chain *chain)
{
    const bl_link *const link = chain->link;
    const size_t stride = chain->cells.stride;
    size_t iterations = 0;
    for (size_t round = 0;; round++) {
        bl_chain_demap(chain, round ? chain->prior_planes : NULL);
        bl_deinterleave(link->interleaver, chain->llr_planes, stride, chain->llrs);
        if (!link->ldpc) {
            decide_by_sign(chain->llrs, link->information_bits, chain->decided);
            return 0;
        }
        const bool is_last = round == link->options.demapper_rounds;
        const bl_decoding decoding = bl_decode(&chain->decoder, chain->llrs, chain->decided,
                                               is_last ? NULL : chain->extrinsic);
        iterations += decoding.iterations;
        if (decoding.is_solved || is_last)
            return iterations;
        bl_interleave_llrs(link->interleaver, chain->extrinsic, chain->prior_planes, stride);
    }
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
    bl_chain_send(chain, random, n0);
    const size_t iterations = receive(chain);
    const size_t before =
        bl_bits_count_differences(chain->codeword, chain->decided, link->information_bits);
    const size_t after = link->bch ? errors_after_bch(chain, before) : before;
    return (bl_frame_outcome){(uint32_t)after, (uint32_t)before, (uint32_t)iterations};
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
    const size_t words = bl_round_up(words_for(link->information_bits), BL_RANDOM_GROUP);
    *chain = (bl_chain){link, tier, bl_plain_tuning(link), .layout = layout};
    BL_TRY(create_cells(link->symbols, arena, &chain->symbols, error));
    chain->cells = chain->symbols;
    if (layout)
        BL_TRY(create_cells(link->symbols, arena, &chain->cells, error));
    const size_t planes = link->constellation->bits * chain->cells.stride;
    BL_NEW(chain->packed, words * sizeof(uint32_t), arena, error);
    BL_NEW(chain->codeword, planes, arena, error);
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

bl_status bl_chain_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain *chain,
                          bl_error *error)
{
    const bool order_matters = !bl_link_is_plain(link) || bl_channel_has_memory(&link->channel);
    BL_TRY(create_sender(link, tier, order_matters ? link->layout : NULL, arena, chain, error));
    const size_t bits = link->constellation->bits, stride = chain->cells.stride;
    const size_t demapped_together =
        BL_MAX(link->options.uses_centroids ? bits : link->mapper->widest_set,
               link->rotation ? bl_rotation_scratch_bits(link->rotation) : 0);
    BL_NEW(chain->indices, stride, arena, error);
    BL_NEW(chain->gains, chain->layout ? 2 * stride : 0, arena, error);
    BL_NEW(chain->channel_scratch, bl_channel_scratch(&link->channel, &chain->cells), arena, error);
    BL_NEW(chain->phase_steps, link->options.carrier.is_on ? 2 * stride : 0, arena, error);
    BL_NEW(chain->demapper_scratch, bl_demapper_scratch(demapped_together), arena, error);
    BL_NEW(chain->llr_planes, bits * stride, arena, error);
    BL_NEW(chain->llrs, bits * stride, arena, error);
    BL_NEW(chain->decided, link->information_bits, arena, error);
    if (!link->ldpc)
        return BL_OK;
    BL_NEW(chain->extrinsic, link->options.demapper_rounds ? bits * stride : 0, arena, error);
    BL_NEW(chain->prior_planes, link->options.demapper_rounds ? bits * stride : 0, arena, error);
    return bl_decoder_create(link->ldpc, &link->options.decoder, tier, arena, &chain->decoder,
                             error);
}
