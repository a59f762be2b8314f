#include "fec/check_node.h"
#include "fec/decoder_lanes.h"

#define LANES BL_MAX_LANES
#define VECTORS (LANES / V_BYTES)
#define EACH_VECTOR(v, count) _Pragma("GCC unroll 4") for (size_t v = 0; v < (count); v++)

/* An edge's input takes the place of its message until the reply is known. */
V_INLINE void read_edge(const uint8_t *posterior, uint8_t *message, const vu8 *has_messages,
                        size_t earlier, vu8 correction, running_check *checks)
{
    EACH_VECTOR (v, VECTORS) {
        const vu8 input = vs8_sub_saturated(vu8_load(posterior + v * V_BYTES),
                                            vu8_load(message + v * V_BYTES) & has_messages[v]);
        vu8_store(message + v * V_BYTES, input);
        take_input(&checks[v], input, earlier, correction);
    }
}

static void iterate(void *opaque)
{
    bl_lane_state *const state = opaque;
    const bl_ldpc code = *state->code;
    uint8_t *const posteriors = state->posteriors, *messages = state->messages;
    const vu8 correction = correction_table();
    vu8 has_messages[VECTORS];
    memcpy(has_messages, state->has_messages, LANES);
    for (size_t t = 0; t < code.layers; t++) {
        const bl_circulant *const edges = code.circulants + code.layer_start[t];
        const size_t degree = code.layer_start[t + 1] - code.layer_start[t];
        running_check checks[VECTORS];
        replies answers[VECTORS];
        read_edge(posteriors + edges[0].block * LANES, messages, has_messages, 0, correction,
                  checks);
        if (degree > 1)
            read_edge(posteriors + edges[1].block * LANES, messages + LANES, has_messages, 1,
                      correction, checks);
        if (degree > 2)
            read_edge(posteriors + edges[2].block * LANES, messages + 2 * LANES, has_messages, 2,
                      correction, checks);
        for (size_t d = 3; d < degree; d++)
            read_edge(posteriors + edges[d].block * LANES, messages + d * LANES, has_messages, 3,
                      correction, checks);
        EACH_VECTOR (v, VECTORS)
            answers[v] = replies_of(checks[v], correction);
        for (size_t d = 0; d < degree; d++, messages += LANES) {
            EACH_VECTOR (v, VECTORS) {
                const vu8 input = vu8_load(messages + v * V_BYTES);
                vu8_store(posteriors + edges[d].block * LANES + v * V_BYTES,
                          add_reply(&answers[v], input, input, messages + v * V_BYTES));
            }
        }
    }
    memset(state->has_messages, UINT8_MAX, LANES);
}

/* Counts the failures among up to 255 checks. */
static void count_failures(const bl_lane_state *state, size_t first, size_t end,
                           uint8_t counts[LANES])
{
    const bl_ldpc *const code = state->code;
    vu8 sums[VECTORS] = {{0}};
    for (size_t t = first; t < end; t++) {
        vu8 odd[VECTORS] = {{0}};
        for (size_t e = code->layer_start[t]; e < code->layer_start[t + 1]; e++)
            EACH_VECTOR (v, VECTORS)
                odd[v] ^=
                    vu8_load(state->posteriors + code->circulants[e].block * LANES + v * V_BYTES);
        EACH_VECTOR (v, VECTORS)
            sums[v] -= (vu8)((vi8)odd[v] < 0);
    }
    memcpy(counts, sums, LANES);
}

static void count_failed(void *opaque, uint64_t lanes, size_t *failed)
{
    (void)lanes;
    const bl_lane_state *const state = opaque;
    const size_t checks = state->code->layers;
    memset(failed, 0, LANES * sizeof *failed);
    for (size_t first = 0; first < checks; first += UINT8_MAX) {
        uint8_t counts[LANES];
        count_failures(state, first, BL_MIN(first + UINT8_MAX, checks), counts);
        EACH_LANE (lane, LANES)
            failed[lane] += counts[lane];
    }
}

static void keep(void *opaque, uint64_t lanes)
{
    const bl_lane_state *const state = opaque;
    uint8_t is_chosen[LANES];
    EACH_LANE (lane, LANES)
        is_chosen[lane] = lanes >> lane & 1 ? UINT8_MAX : 0;
    vu8 chosen[VECTORS];
    memcpy(chosen, is_chosen, LANES);
    const uint8_t *from = state->posteriors, *const end = from + state->code->n * LANES;
    for (uint8_t *to = state->kept; from < end; from += LANES, to += LANES)
        EACH_VECTOR (v, VECTORS)
            vu8_store(to + v * V_BYTES, (vu8_load(from + v * V_BYTES) & chosen[v]) |
                                            (vu8_load(to + v * V_BYTES) & ~chosen[v]));
}

static void load(void *opaque, size_t lane, const float *llrs)
{
    bl_lane_state *const state = opaque;
    uint8_t *restrict const posteriors = state->posteriors + lane;
    uint8_t *restrict const bytes = state->quantised;
    quantise(llrs, bl_round_up(state->code->n, BL_PADDING), bytes);
    for (size_t bit = 0, n = state->code->n; bit < n; bit++)
        posteriors[bit * LANES] = bytes[bit];
    state->has_messages[lane] = 0;
}

static void decide(void *opaque, size_t lane, bl_word word, size_t count, uint8_t *bits)
{
    const bl_lane_state *const state = opaque;
    const uint8_t *const posteriors =
        (word == BL_WORD_KEPT ? state->kept : state->posteriors) + lane;
    for (size_t bit = 0; bit < count; bit++)
        bits[bit] = posteriors[bit * LANES] >> 7;
}

static void extrinsic(void *opaque, size_t lane, const float *llrs, float *added)
{
    const bl_lane_state *const state = opaque;
    quantise(llrs, bl_round_up(state->code->n, BL_PADDING), state->quantised);
    for (size_t bit = 0; bit < state->code->n; bit++)
        added[bit] =
            (float)((int8_t)state->posteriors[bit * LANES + lane] - (int8_t)state->quantised[bit]) /
            FIXED_STEPS;
}

const bl_decoder_steps *BL_TIERED(bl_lane_steps)(void)
{
    static const bl_decoder_steps steps = {LANES, load, iterate, count_failed,
                                           NULL,  keep, decide,  extrinsic};
    return &steps;
}
