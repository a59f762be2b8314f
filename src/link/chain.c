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

void bl_chain_transmit(bl_chain *chain)
{
    const bl_link *const link = chain->link;
    /* Descrambling would change no count of errors, so the receiver has no such stage. */
    for (size_t n = 0; link->scrambler && 8 * n < link->protected_bits; n++)
        chain->packed[n] ^= link->scrambler[n];
    if (link->bch)
        bl_bch_encode(link->bch, chain->packed);
    bl_bits_unpack(chain->packed, link->information_bits, chain->message);
    for (size_t n = 0; link->matching.information && n < link->information_bits; n++)
        chain->codeword[link->matching.information[n]] = chain->message[n];
    if (link->ldpc)
        BL_KERNEL(bl_ldpc_encode, chain->tier)(link->ldpc, chain->codeword, chain->encoder_scratch);
    const size_t stride = chain->cells.stride, uncoded = link->uncoded_planes * stride;
    bl_bits_unpack(chain->uncoded, uncoded, chain->label_planes);
    bl_interleave(link->interleaver, chain->codeword, chain->label_planes + uncoded, stride);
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
    bl_track_phase(&chain->tuning.loop, chain->tier, steps, &chain->cells, &chain->track);
}

void bl_chain_send(bl_chain *chain, const bl_random *random, double n0)
{
    const bl_link *const link = chain->link;
    bl_random_words_fn *const draw = BL_KERNEL(bl_random_words, chain->tier);
    draw(random, BL_STREAM_PAYLOAD, (void *)chain->packed, bl_words_for(link->protected_bits));
    draw(random, BL_STREAM_UNCODED, (void *)chain->uncoded,
         bl_words_for(link->uncoded_planes * chain->cells.stride));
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
    const bl_link *const link = chain->link;
    const bl_cells *const symbols = &chain->symbols;
    const bl_demapper_kind kind = link->options.demapper;
    const bl_mapper *const points = chain->tuning.receiver;
    float *const scratch = chain->demapper_scratch, *const planes = chain->llr_planes;
    bl_demap_fn *const demap = BL_KERNEL(bl_demap, chain->tier);
    bl_demap_axes_fn *const demap_axes = BL_KERNEL(bl_demap_axes, chain->tier);
    bl_demap_rotated_fn *const demap_rotated = BL_KERNEL(bl_demap_rotated, chain->tier);
    if (link->subsets && kind == BL_DEMAPPER_PER_AXIS)
        demap_axes(link->subsets, symbols, scratch, planes);
    else if (kind == BL_DEMAPPER_INTERPOLATED && !priors)
        bl_demap_by_grid(&chain->grid, points, chain->tier, symbols, scratch, planes);
    else if (!link->rotation || bl_rotated_symbols(link->rotation, symbols->count) < symbols->count)
        demap(points, kind, symbols, priors, scratch, planes);
    if (link->rotation)
        demap_rotated(link->rotation, symbols, priors, scratch, planes);
}

static void decide_by_sign(const float *restrict llrs, size_t count, uint8_t *restrict decided)
{
    for (size_t i = 0; i < count; i++)
        decided[i] = llrs[i] < 0;
}

static void find_llrs(bl_chain *chain, const float *priors)
{
    const size_t stride = chain->cells.stride;
    bl_chain_demap(chain, priors);
    bl_deinterleave(chain->link->interleaver,
                    chain->llr_planes + chain->link->uncoded_planes * stride, stride, chain->llrs);
}

static bl_decoder_output output_of(const bl_chain *chain)
{
    const bl_link *const link = chain->link;
    const bool needs_all = link->subsets || link->matching.information;
    return (bl_decoder_output){.bits = chain->decided,
                               .count = needs_all ? link->ldpc->n : link->information_bits};
}

/* Fills chain->decided from chain->symbols alone. In each extra round the demapper takes what the
 * decoder has added, and the decoder starts afresh. The best word of all the rounds stays. */
static bl_decoding receive(bl_chain *chain)
{
    const bl_link *const link = chain->link;
    const size_t stride = chain->cells.stride;
    bl_decoding total = {0};
    for (size_t round = 0;; round++) {
        find_llrs(chain, round ? chain->prior_planes : NULL);
        if (!link->ldpc) {
            decide_by_sign(chain->llrs, link->information_bits, chain->decided);
            return total;
        }
        const bool is_last = round == link->options.demapper_rounds;
        bl_decoder_output output = output_of(chain);
        output.extrinsic = is_last ? NULL : chain->extrinsic;
        output.failed_checks = total.failed_checks;
        const bl_decoding decoding = bl_decode(&chain->decoder, chain->llrs, output);
        total = (bl_decoding){total.iterations + decoding.iterations, decoding.failed_checks,
                              total.was_retried || decoding.was_retried};
        if (total.failed_checks == 0 || is_last)
            return total;
        bl_interleave_llrs(link->interleaver, chain->extrinsic,
                           chain->prior_planes + link->uncoded_planes * stride, stride);
    }
}

static size_t errors_in_uncoded_bits(const bl_chain *chain)
{
    const bl_link *const link = chain->link;
    const size_t stride = chain->cells.stride;
    size_t errors = 0;
    bl_interleave(link->interleaver, chain->decided,
                  chain->decided_planes + link->uncoded_planes * stride, stride);
    BL_KERNEL(bl_decide_uncoded, chain->tier)
    (link->subsets, &chain->symbols, chain->decided_planes);
    for (size_t b = 0; b < link->uncoded_planes; b++)
        errors += bl_bits_count_differences(chain->label_planes + b * stride,
                                            chain->decided_planes + b * stride, link->symbols);
    return errors;
}

/* Up to t errors are always corrected, so the BCH decoder runs only on frames with more: it may
 * give up on those, or make them worse. */
static void apply_bch(bl_chain *chain, const uint8_t *message, bl_frame_outcome *outcome)
{
    const bl_bch *const bch = chain->link->bch;
    outcome->bit_errors = 0;
    outcome->is_undetected = false;
    if (outcome->ldpc_bit_errors <= bch->t)
        return;
    bl_bits_pack(chain->decided_message, bch->n, chain->packed);
    outcome->is_undetected = bl_bch_decode(bch, chain->packed);
    if (outcome->is_undetected)
        bl_bits_unpack(chain->packed, bch->k, chain->decided_message);
    outcome->bit_errors =
        (uint32_t)bl_bits_count_differences(message, chain->decided_message, bch->k);
}

static bl_frame_outcome count_errors(bl_chain *chain, const uint8_t *message, bl_decoding decoding)
{
    const bl_link *const link = chain->link;
    bl_frame_outcome outcome = {.iterations = (uint32_t)decoding.iterations,
                                .was_retried = decoding.was_retried};
    if (link->subsets)
        outcome.uncoded_bit_errors = (uint32_t)errors_in_uncoded_bits(chain);
    for (size_t n = 0; link->matching.information && n < link->information_bits; n++)
        chain->decided_message[n] = chain->decided[link->matching.information[n]];
    outcome.bit_errors = outcome.ldpc_bit_errors = (uint32_t)bl_bits_count_differences(
        message, chain->decided_message, link->information_bits);
    outcome.is_undetected = outcome.is_ldpc_undetected =
        link->ldpc && decoding.failed_checks == 0 && outcome.ldpc_bit_errors > 0;
    if (link->bch)
        apply_bch(chain, message, &outcome);
    outcome.bit_errors += outcome.uncoded_bit_errors;
    return outcome;
}

bl_frame_outcome bl_chain_run(bl_chain *chain, const bl_random *random, double n0)
{
    bl_chain_send(chain, random, n0);
    return count_errors(chain, chain->message, receive(chain));
}

size_t bl_chain_lanes(const bl_chain *chain)
{
    return chain->link->ldpc && !chain->link->options.demapper_rounds
               ? chain->decoder.first.steps->lanes
               : 1;
}

/* Only its message is kept for a frame in a lane. If more of it is needed afterwards, it is sent
 * again. */
static bl_frame_outcome finish_lane(bl_chain *chain, size_t lane, const bl_random *random,
                                    double n0)
{
    const bool will_retry = bl_decoder_will_retry(&chain->decoder, lane);
    if (will_retry || chain->link->subsets)
        bl_chain_send(chain, random, n0);
    if (will_retry)
        find_llrs(chain, NULL);
    const bl_decoding decoding =
        bl_decoder_finish(&chain->decoder, lane, chain->llrs, output_of(chain));
    return count_errors(chain, chain->waiting + lane * chain->link->information_bits, decoding);
}

void bl_chain_run_all(bl_chain *chain, bl_frame_feed feed, double n0)
{
    const size_t lanes = bl_chain_lanes(chain), length = chain->link->information_bits;
    bl_random frames[BL_MAX_LANES];
    while (lanes == 1 && feed.next(feed.context, frames))
        feed.take(feed.context, frames[0].frame, bl_chain_run(chain, frames, n0));
    for (size_t turn = 0; lanes > 1; turn++) {
        const size_t lane = turn < lanes ? turn : bl_decoder_run(&chain->decoder);
        if (lane == BL_MAX_LANES)
            return;
        if (turn >= lanes)
            feed.take(feed.context, frames[lane].frame,
                      finish_lane(chain, lane, &frames[lane], n0));
        if (!feed.next(feed.context, &frames[lane]))
            continue;
        bl_chain_send(chain, &frames[lane], n0);
        find_llrs(chain, NULL);
        memcpy(chain->waiting + lane * length, chain->message, length);
        bl_decoder_load(&chain->decoder, lane, chain->llrs);
    }
}
