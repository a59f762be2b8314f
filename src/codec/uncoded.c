#include "codec/uncoded.h"

#include "core/bits.h"

typedef struct {
    const bl_codec *codec;
    uint8_t *sent; /* one bit a byte, then zeros for the last symbol's padding */
    uint8_t *decided;
    float *llrs;
} uncoded_workspace;

static bl_status create_workspace(const bl_codec *codec, bl_simd tier, bl_arena *arena,
                                  void **workspace, bl_error *error)
{
    (void)tier;
    const size_t room = bl_interleaver_room(codec->sent_bits);
    uncoded_workspace *w;
    BL_NEW(w, 1, arena, error);
    w->codec = codec;
    BL_NEW(w->sent, room, arena, error);
    BL_NEW(w->decided, room, arena, error);
    BL_NEW(w->llrs, room, arena, error);
    *workspace = w;
    return BL_OK;
}

static void encode(void *workspace, const uint8_t *payload, uint8_t *planes)
{
    const uncoded_workspace *const w = workspace;
    bl_bits_unpack(payload, w->codec->payload_bits, w->sent);
    bl_interleave(w->codec->interleaver, w->sent, planes, bl_plane_stride(w->codec));
}

/* NOLINTNEXTLINE(readability-non-const-parameter): bl_codec_steps sets the type */
static bool decode(void *workspace, size_t round, const float *llr_planes, float *prior_planes)
{
    (void)round, (void)prior_planes;
    const uncoded_workspace *const w = workspace;
    bl_deinterleave(w->codec->interleaver, llr_planes, bl_plane_stride(w->codec), w->llrs);
    const float *restrict const llrs = w->llrs;
    uint8_t *restrict const decided = w->decided;
    for (size_t n = 0, count = w->codec->payload_bits; n < count; n++)
        decided[n] = llrs[n] < 0;
    return false;
}

static bl_frame_outcome count_errors(void *workspace)
{
    const uncoded_workspace *const w = workspace;
    const uint32_t errors =
        (uint32_t)bl_bits_count_differences(w->sent, w->decided, w->codec->payload_bits);
    return (bl_frame_outcome){.bit_errors = errors, .ldpc_bit_errors = errors};
}

bl_status bl_uncoded_create(size_t bits, const bl_interleaver *interleaver, bl_arena *arena,
                            const bl_codec **out, bl_error *error)
{
    static const bl_codec_steps steps = {create_workspace, encode, decode,
                                         .count_errors = count_errors};
    bl_codec *codec;
    BL_NEW(codec, 1, arena, error);
    *codec = (bl_codec){.steps = &steps,
                        .payload_bits = bits,
                        .information_bits = bits,
                        .sent_bits = bits,
                        .planes = interleaver->bits,
                        .symbols = interleaver->symbols,
                        .interleaver = interleaver};
    *out = codec;
    return BL_OK;
}
