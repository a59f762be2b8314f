#include "codec/segments.h"

#include "core/bits.h"

#include <string.h>

enum { KINDS = 2 };

/* The blocks of one kind share a workspace, so that memory does not grow with their number. */
typedef struct {
    const bl_codec *codec;
    const bl_segments_parts *own;
    size_t blocks, piece_bits;
    void *workspaces[KINDS];
    uint8_t *packed;         /* the payload and its CRC, or one piece of them */
    uint8_t *sent, *decided; /* the payload and its CRC, one bit a byte */
    uint8_t *block_planes;
    float *block_llrs;
    bl_frame_outcome sum; /* of the blocks that were last decoded */
} segments_workspace;

typedef struct {
    const bl_codec *codec;
    void *workspace;
    size_t first_symbol; /* within each part of the frame */
} block;

static bl_status create_workspace(const bl_codec *codec, bl_simd tier, bl_arena *arena,
                                  void **workspace, bl_error *error)
{
    const bl_segments_parts *const own = codec->own;
    const size_t bits = codec->payload_bits + own->crc->kind.bits;
    size_t room = 0;
    segments_workspace *w;
    BL_NEW(w, 1, arena, error);
    *w = (segments_workspace){codec, own, own->counts[0] + own->counts[1],
                              .piece_bits = own->codecs[0]->payload_bits};
    for (size_t kind = 0; kind < KINDS; kind++) {
        const bl_codec *const inner = own->codecs[kind];
        room = BL_MAX(room, inner->planes * bl_plane_stride(inner));
        if (own->counts[kind])
            BL_TRY(inner->steps->create_workspace(inner, tier, arena, &w->workspaces[kind], error));
    }
    BL_NEW(w->packed, bits / 8 + 1, arena, error);
    BL_NEW(w->sent, bits, arena, error);
    BL_NEW(w->decided, bits, arena, error);
    BL_NEW(w->block_planes, room, arena, error);
    BL_NEW(w->block_llrs, room, arena, error);
    *workspace = w;
    return BL_OK;
}

/* Leaves the block's symbols in w->block_planes. */
static block encode_block(const segments_workspace *w, size_t number)
{
    const bl_segments_parts *const own = w->own;
    const size_t kind = number >= own->counts[0], of_first_kind = BL_MIN(number, own->counts[0]);
    const size_t symbols_before = of_first_kind * own->codecs[0]->symbols +
                                  (number - of_first_kind) * own->codecs[1]->symbols;
    bl_bits_pack(w->sent + number * w->piece_bits, w->piece_bits, w->packed);
    own->codecs[kind]->steps->encode(w->workspaces[kind], w->packed, w->block_planes);
    return (block){own->codecs[kind], w->workspaces[kind], symbols_before / own->parts};
}

/* One part of one plane of a block: where it starts in the block's planes, and in the frame's. */
typedef struct {
    size_t in_block, in_frame, length;
} run;

static size_t count_runs(const segments_workspace *w)
{
    return w->codec->planes * w->own->parts;
}

static run run_at(const segments_workspace *w, block at, size_t index)
{
    const size_t parts = w->own->parts, plane = index / parts, part = index % parts;
    const size_t length = at.codec->symbols / parts;
    return (run){plane * bl_plane_stride(at.codec) + part * length,
                 plane * bl_plane_stride(w->codec) + part * (w->codec->symbols / parts) +
                     at.first_symbol,
                 length};
}

static void encode(void *workspace, const uint8_t *payload, uint8_t *planes)
{
    const segments_workspace *const w = workspace;
    memcpy(w->packed, payload, (w->codec->payload_bits + 7) / 8);
    bl_crc_append(w->own->crc, w->packed, w->codec->payload_bits);
    bl_bits_unpack(w->packed, w->blocks * w->piece_bits, w->sent);
    for (size_t number = 0; number < w->blocks; number++) {
        const block at = encode_block(w, number);
        for (size_t index = 0; index < count_runs(w); index++) {
            const run r = run_at(w, at, index);
            memcpy(planes + r.in_frame, w->block_planes + r.in_block, r.length);
        }
    }
}

/* The frame's errors can go unnoticed only if those of every block do. */
static void add_block(bl_frame_outcome *sum, bl_frame_outcome own)
{
    sum->ldpc_bit_errors += own.ldpc_bit_errors;
    sum->iterations += own.iterations;
    sum->failed_checks += own.failed_checks;
    sum->was_retried |= own.was_retried;
    sum->is_ldpc_undetected |= own.is_ldpc_undetected;
    sum->is_undetected &= own.ldpc_bit_errors == 0 || own.is_undetected;
}

/* A workspace knows only the block that it last encoded, so each is encoded again.
 * NOLINTNEXTLINE(readability-non-const-parameter): bl_codec_steps sets the type */
static bool decode(void *workspace, size_t round, const float *llr_planes, float *prior_planes)
{
    (void)round, (void)prior_planes;
    segments_workspace *const w = workspace;
    w->sum = (bl_frame_outcome){.is_undetected = 1};
    for (size_t number = 0; number < w->blocks; number++) {
        const block at = encode_block(w, number);
        const bl_codec_steps *const steps = at.codec->steps;
        for (size_t index = 0; index < count_runs(w); index++) {
            const run r = run_at(w, at, index);
            memcpy(w->block_llrs + r.in_block, llr_planes + r.in_frame, r.length * sizeof(float));
        }
        steps->decode(at.workspace, 0, w->block_llrs, NULL);
        add_block(&w->sum, steps->count_errors(at.workspace));
        memcpy(w->decided + number * w->piece_bits, steps->view(at.workspace).decided,
               w->piece_bits);
    }
    return false;
}

static bl_frame_outcome count_errors(void *workspace)
{
    const segments_workspace *const w = workspace;
    const size_t payload_bits = w->codec->payload_bits, bits = w->blocks * w->piece_bits;
    bl_frame_outcome outcome = w->sum;
    outcome.bit_errors = (uint32_t)bl_bits_count_differences(w->sent, w->decided, payload_bits);
    if (outcome.bit_errors == 0) {
        outcome.is_undetected = 0;
        return outcome;
    }
    bl_bits_pack(w->decided, bits, w->packed);
    outcome.is_undetected &= bl_crc_holds(w->own->crc, w->packed, bits);
    if (w->own->packet_bits)
        outcome.packet_errors = (uint32_t)bl_bits_count_wrong_packets(
            w->sent, w->decided, payload_bits, w->own->packet_bits);
    return outcome;
}

bl_status bl_segments_create(const bl_segments_parts *parts, bl_arena *arena, const bl_codec **out,
                             bl_error *error)
{
    static const bl_codec_steps steps = {create_workspace, encode, decode,
                                         .count_errors = count_errors};
    bl_segments_parts *own;
    bl_codec *codec;
    BL_NEW(own, 1, arena, error);
    BL_NEW(codec, 1, arena, error);
    *own = *parts;
    *codec = (bl_codec){.steps = &steps,
                        .planes = parts->codecs[0]->planes,
                        .is_coded = true,
                        .reads_coarsely = parts->codecs[0]->reads_coarsely,
                        .gives_no_priors = true,
                        .interleaver = parts->codecs[0]->interleaver,
                        .own = own};
    for (size_t kind = 0; kind < KINDS; kind++) {
        const bl_codec *const inner = parts->codecs[kind];
        codec->payload_bits += parts->counts[kind] * inner->payload_bits;
        codec->information_bits += parts->counts[kind] * inner->information_bits;
        codec->sent_bits += parts->counts[kind] * inner->sent_bits;
        codec->symbols += parts->counts[kind] * inner->symbols;
    }
    codec->payload_bits -= parts->crc->kind.bits;
    *out = codec;
    return BL_OK;
}
