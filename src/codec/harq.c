#include "codec/harq.h"

#include <string.h>

/* A frame on its way through the attempts. */
typedef struct {
    uint8_t *payload;
    float *llr_planes; /* of all its transmissions; kept only for a frame in a lane */
    bl_frame_outcome outcome;
} frame;

typedef struct {
    const bl_codec *codec;
    const bl_codec *const *attempts;
    void *workspaces[BL_MAX_TRANSMISSIONS];
    uint8_t *attempt_planes; /* scratch for one attempt's labels, and its LLRs */
    float *attempt_llrs;
    frame latest;
    size_t lanes;
    frame in_lane[BL_MAX_LANES];
    size_t waiting[BL_MAX_TRANSMISSIONS]; /* the frames in each attempt's lanes */
} harq_workspace;

static size_t payload_bytes(const bl_codec *codec)
{
    return (codec->payload_bits + 7) / 8;
}

static size_t planes_size(const bl_codec *codec)
{
    return codec->planes * bl_plane_stride(codec);
}

static bl_status create_workspace(const bl_codec *codec, bl_simd tier, bl_arena *arena,
                                  void **workspace, bl_error *error)
{
    harq_workspace *w;
    BL_NEW(w, 1, arena, error);
    *w = (harq_workspace){codec, codec->own, .lanes = BL_MAX_LANES};
    for (size_t t = 0; t < codec->transmissions; t++) {
        const bl_codec_steps *const steps = w->attempts[t]->steps;
        BL_TRY(steps->create_workspace(w->attempts[t], tier, arena, &w->workspaces[t], error));
        w->lanes = BL_MIN(w->lanes, steps->lanes ? steps->lanes->count(w->workspaces[t]) : 1);
    }
    BL_NEW(w->attempt_planes, planes_size(codec), arena, error);
    BL_NEW(w->attempt_llrs, planes_size(codec), arena, error);
    BL_NEW(w->latest.payload, payload_bytes(codec), arena, error);
    for (size_t lane = 0; lane < w->lanes; lane++) {
        BL_NEW(w->in_lane[lane].payload, payload_bytes(codec), arena, error);
        BL_NEW(w->in_lane[lane].llr_planes, w->lanes > 1 ? planes_size(codec) : 0, arena, error);
    }
    *workspace = w;
    return BL_OK;
}

static void encode(void *workspace, const uint8_t *payload, uint8_t *planes)
{
    const harq_workspace *const w = workspace;
    const size_t last = w->codec->transmissions - 1;
    memcpy(w->latest.payload, payload, payload_bytes(w->codec));
    w->attempts[last]->steps->encode(w->workspaces[last], payload, planes);
}

/* Returns the LLRs that have arrived by an attempt, in planes of its own stride. */
static const float *llrs_for(const harq_workspace *w, size_t t, const float *llr_planes)
{
    const bl_codec *const attempt = w->attempts[t];
    for (size_t b = 0; b < attempt->planes; b++)
        memcpy(w->attempt_llrs + b * bl_plane_stride(attempt),
               llr_planes + b * bl_plane_stride(w->codec), attempt->symbols * sizeof(float));
    return w->attempt_llrs;
}

/* An attempt counts its errors against what it has itself encoded. */
static void tell_payload(const harq_workspace *w, size_t t, const frame *f)
{
    w->attempts[t]->steps->encode(w->workspaces[t], f->payload, w->attempt_planes);
}

/* Takes in what attempt t has decoded, and says whether another transmission follows. One does
 * after any error that is noticed, even in the CRC alone. A wrong payload that is accepted stays
 * wrong. */
static bool asks_again(const harq_workspace *w, size_t t, frame *f)
{
    const bl_frame_outcome before = f->outcome;
    bl_frame_outcome *const now = &f->outcome;
    *now = w->attempts[t]->steps->count_errors(w->workspaces[t]);
    now->iterations += before.iterations;
    now->was_retried |= before.was_retried;
    now->transmissions = (uint32_t)t + 1;
    now->wrong_after =
        (before.wrong_after & ~(UINT32_MAX << t)) | (now->bit_errors ? UINT32_MAX << t : 0);
    return now->ldpc_bit_errors > 0 && !now->is_undetected && t + 1 < w->codec->transmissions;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): bl_codec_steps sets the type */
static bool decode(void *workspace, size_t round, const float *llr_planes, float *prior_planes)
{
    (void)round, (void)prior_planes;
    harq_workspace *const w = workspace;
    w->latest.outcome = (bl_frame_outcome){0};
    size_t t = 0;
    do {
        tell_payload(w, t, &w->latest);
        w->attempts[t]->steps->decode(w->workspaces[t], 0, llrs_for(w, t, llr_planes), NULL);
    } while (asks_again(w, t++, &w->latest));
    return false;
}

static bl_frame_outcome count_errors(void *workspace)
{
    const harq_workspace *const w = workspace;
    return w->latest.outcome;
}

static size_t count_lanes(const void *workspace)
{
    const harq_workspace *const w = workspace;
    return w->lanes;
}

/* A frame has the same lane in every attempt. */
static void start_attempt(harq_workspace *w, size_t t, size_t lane)
{
    const frame *const f = &w->in_lane[lane];
    tell_payload(w, t, f);
    w->attempts[t]->steps->lanes->load(w->workspaces[t], lane, llrs_for(w, t, f->llr_planes));
    w->waiting[t]++;
}

static void load_lane(void *workspace, size_t lane, const float *llr_planes)
{
    harq_workspace *const w = workspace;
    frame *const f = &w->in_lane[lane];
    memcpy(f->payload, w->latest.payload, payload_bytes(w->codec));
    memcpy(f->llr_planes, llr_planes, planes_size(w->codec) * sizeof(float));
    f->outcome = (bl_frame_outcome){0};
    start_attempt(w, 0, lane);
}

static size_t fullest_attempt(const harq_workspace *w)
{
    size_t fullest = 0;
    for (size_t t = 1; t < w->codec->transmissions; t++)
        fullest = w->waiting[t] > w->waiting[fullest] ? t : fullest;
    return fullest;
}

static size_t run_lanes(void *workspace)
{
    harq_workspace *const w = workspace;
    for (;;) {
        const size_t t = fullest_attempt(w);
        if (w->waiting[t] == 0)
            return BL_MAX_LANES;
        const bl_codec_lanes *const lanes = w->attempts[t]->steps->lanes;
        const size_t lane = lanes->run(w->workspaces[t]);
        frame *const f = &w->in_lane[lane];
        const bool needs_llrs = lanes->needs_llrs(w->workspaces[t], lane);
        lanes->finish(w->workspaces[t], lane, needs_llrs ? llrs_for(w, t, f->llr_planes) : NULL);
        w->waiting[t]--;
        if (!asks_again(w, t, f))
            return lane;
        start_attempt(w, t + 1, lane);
    }
}

static bool lane_needs_llrs(const void *workspace, size_t lane)
{
    (void)workspace, (void)lane;
    return false;
}

static void finish_lane(void *workspace, size_t lane, const float *llr_planes)
{
    (void)llr_planes;
    harq_workspace *const w = workspace;
    w->latest.outcome = w->in_lane[lane].outcome;
}

bl_status bl_harq_create(const bl_codec *const *attempts, size_t count, bl_arena *arena,
                         const bl_codec **out, bl_error *error)
{
    static const bl_codec_lanes lanes = {count_lanes, load_lane, run_lanes, lane_needs_llrs,
                                         finish_lane};
    static const bl_codec_steps steps = {create_workspace, encode, decode, count_errors,
                                         .lanes = &lanes};
    const bl_codec *const last = attempts[count - 1], **own;
    bl_codec *codec;
    BL_NEW(own, count, arena, error);
    BL_NEW(codec, 1, arena, error);
    for (size_t t = 0; t < count; t++)
        own[t] = attempts[t];
    *codec = (bl_codec){.steps = &steps,
                        .payload_bits = last->payload_bits,
                        .information_bits = last->information_bits,
                        .sent_bits = last->sent_bits,
                        .planes = last->planes,
                        .symbols = last->symbols,
                        .is_coded = true,
                        .reads_coarsely = last->reads_coarsely,
                        .gives_no_priors = true,
                        .transmissions = count,
                        .interleaver = last->interleaver,
                        .own = own};
    *out = codec;
    return BL_OK;
}
