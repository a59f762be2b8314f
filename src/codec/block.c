#include "codec/block.h"

#include "core/bits.h"

#include <string.h>

/* What the decoder is told of a shortened bit. */
#define CERTAIN_LLR 1e3F

typedef struct {
    bl_block_parts parts;
    bl_simd tier;
    size_t payload_bits, stride;
    uint8_t *packed;   /* the outer code's word, eight bits a byte */
    uint8_t *codeword; /* n bits, one a byte, then zeros for the last symbol's padding */
    uint8_t *message;  /* its information bits: the codeword's start, if that is where they stand */
    uint8_t *encoder_scratch;
    float *llrs, *extrinsic; /* in the codeword's order */
    bl_decoder decoder;
    uint8_t *waiting; /* the messages of the frames in the decoder's lanes */

    /* Of the frame that was last decoded. */
    bl_decoding decoding;
    const uint8_t *sent_message;
    uint8_t *decided;         /* a word of n bits */
    uint8_t *decided_message; /* scratch, where the information bits are not a word's first */
    uint8_t *spare;           /* scratch for a word */

    bl_watcher watcher;
    size_t round;
} block_workspace;

static bl_status create_workspace(const bl_codec *codec, bl_simd tier, bl_arena *arena,
                                  void **workspace, bl_error *error)
{
    const bl_block_parts *const parts = codec->own;
    const size_t room = bl_interleaver_room(parts->ldpc->n), length = codec->information_bits;
    block_workspace *w;
    BL_NEW(w, 1, arena, error);
    *w = (block_workspace){*parts, tier, codec->payload_bits, .stride = bl_plane_stride(codec)};
    BL_NEW(w->packed, bl_round_up(length, (size_t)8 * BL_PADDING) / 8, arena, error);
    BL_NEW(w->codeword, room, arena, error);
    BL_NEW(w->encoder_scratch, bl_ldpc_encoder_scratch(parts->ldpc), arena, error);
    BL_NEW(w->llrs, room, arena, error);
    BL_NEW(w->extrinsic, room, arena, error);
    BL_NEW(w->decided, room, arena, error);
    BL_NEW(w->spare, room, arena, error);
    w->message = w->codeword;
    if (parts->matching.information) {
        BL_NEW(w->message, length, arena, error);
        BL_NEW(w->decided_message, length, arena, error);
    }
    /* The LLRs of bits that are not sent are never written again, so a punctured bit's stays 0. */
    for (size_t n = 0; n < parts->matching.shortened_count; n++)
        w->llrs[parts->matching.shortened[n]] = CERTAIN_LLR;
    BL_TRY(bl_decoder_create(parts->ldpc, &parts->decoder, tier, arena, &w->decoder, error));
    BL_NEW(w->waiting, w->decoder.first.steps->lanes * length, arena, error);
    *workspace = w;
    return BL_OK;
}

static void encode(void *workspace, const uint8_t *payload, uint8_t *planes)
{
    block_workspace *const w = workspace;
    const bl_rate_matching *const matching = &w->parts.matching;
    memcpy(w->packed, payload, (w->payload_bits + 7) / 8);
    if (w->parts.bch)
        bl_bch_encode(w->parts.bch, w->packed);
    if (w->parts.crc)
        bl_crc_append(w->parts.crc, w->packed, w->payload_bits);
    bl_bits_unpack(w->packed, matching->information_count, w->message);
    if (matching->information)
        for (size_t n = 0; n < matching->information_count; n++)
            w->codeword[matching->information[n]] = w->message[n];
    BL_KERNEL(bl_ldpc_encode, w->tier)(w->parts.ldpc, w->codeword, w->encoder_scratch);
    bl_interleave(w->parts.interleaver, w->codeword, planes, w->stride);
}

/* Finds the information bits of a word of n bits, and returns them. */
static const uint8_t *message_in(const block_workspace *w, const uint8_t *word)
{
    const bl_rate_matching *const matching = &w->parts.matching;
    if (!matching->information)
        return word;
    for (size_t n = 0; n < matching->information_count; n++)
        w->decided_message[n] = word[matching->information[n]];
    return w->decided_message;
}

static bl_decoder_output output_of(const block_workspace *w)
{
    const bool needs_all = w->parts.decides_parity || w->parts.matching.information;
    return (bl_decoder_output){.bits = w->decided,
                               .count = needs_all ? w->parts.ldpc->n
                                                  : w->parts.matching.information_count};
}

/* In each round the decoder starts afresh. The best word of all the rounds stays. */
static bool decode(void *workspace, size_t round, const float *llr_planes, float *prior_planes)
{
    block_workspace *const w = workspace;
    const bl_decoding before = round ? w->decoding : (bl_decoding){0};
    bl_decoder_output output = output_of(w);
    output.extrinsic = prior_planes ? w->extrinsic : NULL;
    output.failed_checks = before.failed_checks;
    w->round = round;
    w->sent_message = w->message;
    bl_deinterleave(w->parts.interleaver, llr_planes, w->stride, w->llrs);
    w->decoding = bl_decode(&w->decoder, w->llrs, output);
    w->decoding.iterations += before.iterations;
    w->decoding.was_retried |= before.was_retried;
    w->decoding.has_deferred_retry |= before.has_deferred_retry;
    if (!prior_planes || w->decoding.failed_checks == 0)
        return false;
    bl_interleave_llrs(w->parts.interleaver, w->extrinsic, prior_planes, w->stride);
    return true;
}

/* Up to t errors are always corrected, so the BCH decoder runs only on frames with more: it may
 * give up on those, or make them worse. It then leaves its payload in `spare`. */
static void apply_bch(const block_workspace *w, const uint8_t *message, bl_frame_outcome *outcome)
{
    const bl_bch *const bch = w->parts.bch;
    outcome->bit_errors = outcome->is_undetected = 0;
    if (outcome->ldpc_bit_errors <= bch->t)
        return;
    bl_bits_pack(message, bch->n, w->packed);
    outcome->is_undetected = bl_bch_decode(bch, w->packed);
    bl_bits_unpack(w->packed, bch->k, w->spare);
    outcome->bit_errors = (uint32_t)bl_bits_count_differences(w->sent_message, w->spare, bch->k);
}

/* A CRC corrects nothing. It only tells whether the payload's errors are noticed. */
static void apply_crc(const block_workspace *w, const uint8_t *message, bl_frame_outcome *outcome)
{
    const size_t length = w->parts.matching.information_count;
    outcome->bit_errors =
        (uint32_t)bl_bits_count_differences(w->sent_message, message, w->payload_bits);
    bl_bits_pack(message, length, w->packed);
    outcome->is_undetected = bl_crc_holds(w->parts.crc, w->packed, length);
}

static bl_frame_outcome count_errors(void *workspace)
{
    const block_workspace *const w = workspace;
    const uint8_t *const message = message_in(w, w->decided);
    bl_frame_outcome outcome = {.iterations = (uint32_t)w->decoding.iterations,
                                .failed_checks = (uint32_t)w->decoding.failed_checks,
                                .has_deferred_retry = w->decoding.has_deferred_retry,
                                .was_retried = w->decoding.was_retried};
    outcome.bit_errors = outcome.ldpc_bit_errors = (uint32_t)bl_bits_count_differences(
        w->sent_message, message, w->parts.matching.information_count);
    outcome.is_undetected = outcome.is_ldpc_undetected =
        w->decoding.failed_checks == 0 && outcome.ldpc_bit_errors > 0;
    if (w->parts.bch)
        apply_bch(w, message, &outcome);
    if (w->parts.crc && outcome.ldpc_bit_errors)
        apply_crc(w, message, &outcome);
    if (outcome.is_undetected && w->parts.refuses_zeros)
        outcome.is_undetected = memchr(message, 1, w->parts.matching.information_count) != NULL;
    if (w->parts.packet_bits && outcome.bit_errors)
        outcome.packet_errors = (uint32_t)bl_bits_count_wrong_packets(
            w->sent_message, w->parts.bch ? w->spare : message, w->payload_bits,
            w->parts.packet_bits);
    return outcome;
}

static void write_decisions(const void *workspace, uint8_t *planes)
{
    const block_workspace *const w = workspace;
    bl_interleave(w->parts.interleaver, w->decided, planes, w->stride);
}

static size_t count_lanes(const void *workspace)
{
    const block_workspace *const w = workspace;
    return w->decoder.first.steps->lanes;
}

static void load_lane(void *workspace, size_t lane, const float *llr_planes)
{
    block_workspace *const w = workspace;
    const size_t length = w->parts.matching.information_count;
    memcpy(w->waiting + lane * length, w->message, length);
    bl_deinterleave(w->parts.interleaver, llr_planes, w->stride, w->llrs);
    bl_decoder_load(&w->decoder, lane, w->llrs);
}

static size_t run_lanes(void *workspace)
{
    block_workspace *const w = workspace;
    return bl_decoder_run(&w->decoder);
}

static bool lane_needs_llrs(const void *workspace, size_t lane)
{
    const block_workspace *const w = workspace;
    return bl_decoder_will_retry(&w->decoder, lane);
}

static void finish_lane(void *workspace, size_t lane, const float *llr_planes)
{
    block_workspace *const w = workspace;
    if (llr_planes)
        bl_deinterleave(w->parts.interleaver, llr_planes, w->stride, w->llrs);
    w->decoding = bl_decoder_finish(&w->decoder, lane, w->llrs, output_of(w));
    w->sent_message = w->waiting + lane * w->parts.matching.information_count;
}

static void report_iteration(void *workspace, const bl_decoder_pass *pass)
{
    const block_workspace *const w = workspace;
    const bl_ldpc *const code = w->parts.ldpc;
    const bl_decoder_kind kind = pass == &w->decoder.retry ? BL_DECODER_BP : w->parts.decoder.kind;
    pass->steps->decide(pass->state, 0, BL_WORD_LATEST, code->n, w->spare);
    const bl_iteration iteration = {
        .decoder = bl_names_at(bl_decoder_names, kind),
        .round = w->round,
        .iteration = pass->progress[0].iterations,
        .failed_checks = bl_ldpc_failed_checks(code, w->spare),
        .wrong_information_bits = bl_bits_count_differences(w->message, message_in(w, w->spare),
                                                            w->parts.matching.information_count),
        .length = code->n,
        .sent = w->codeword,
        .decided = w->spare};
    w->watcher.see(w->watcher.context, &iteration);
}

static void watch(void *workspace, bl_watcher watcher)
{
    block_workspace *const w = workspace;
    w->watcher = watcher;
    w->decoder.first.watch = w->decoder.retry.watch = report_iteration;
    w->decoder.first.watcher = w->decoder.retry.watcher = w;
}

static bl_codec_view view(const void *workspace)
{
    const block_workspace *const w = workspace;
    return (bl_codec_view){w->codeword, w->llrs, w->decided};
}

static void decide_all(void *workspace)
{
    block_workspace *const w = workspace;
    w->parts.decides_parity = true;
}

static void defer_retries(void *workspace, bool is_on)
{
    block_workspace *const w = workspace;
    w->decoder.defers_retries = is_on;
}

static size_t payload_bits_of(const bl_block_parts *parts)
{
    if (parts->bch)
        return parts->bch->k;
    return parts->matching.information_count - (parts->crc ? parts->crc->kind.bits : 0);
}

bl_status bl_block_create(const bl_block_parts *parts, bl_arena *arena, const bl_codec **out,
                          bl_error *error)
{
    static const bl_codec_lanes lanes = {count_lanes, load_lane, run_lanes, lane_needs_llrs,
                                         finish_lane};
    static const bl_codec_steps steps = {create_workspace, encode,          decode, count_errors,
                                         &lanes,           write_decisions, watch,  view,
                                         decide_all,       defer_retries};
    BL_TRY(bl_decoder_check(&parts->decoder, error));
    bl_block_parts *own;
    bl_codec *codec;
    BL_NEW(own, 1, arena, error);
    BL_NEW(codec, 1, arena, error);
    *own = *parts;
    *codec = (bl_codec){.steps = &steps,
                        .payload_bits = payload_bits_of(parts),
                        .information_bits = parts->matching.information_count,
                        .sent_bits = parts->matching.sent_count,
                        .planes = parts->interleaver->bits,
                        .symbols = parts->interleaver->symbols + parts->filler_symbols,
                        .is_coded = true,
                        .reads_coarsely = parts->decoder.kind == BL_DECODER_FAST,
                        .ldpc = parts->ldpc,
                        .matching = &own->matching,
                        .outer_corrects = parts->bch ? parts->bch->t : 0,
                        .interleaver = parts->interleaver,
                        .own = own};
    *out = codec;
    return BL_OK;
}
