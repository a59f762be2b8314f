#include "core/bits.h"
#include "core/vector_math.h"
#include "fec/decoder_fixed.h"

#define Z BL_LDPC_Z
#define PADDED BL_LDPC_Z_PADDED
#define VECTORS (PADDED / V_BYTES)

/* A message is half of a posterior's range: two can outvote any channel LLR, and one wrong one
 * cannot turn a saturated bit over. */
#define MESSAGE_LIMIT 63
#define CHANNEL_LIMIT 120.0F

/* Vectors in flight: enough to hide latency, few enough to stay in registers. */
#define GROUP ((size_t)3)
#define EACH_VECTOR(v) _Pragma("GCC unroll 6") for (size_t v = 0; v < GROUP; v++)

/* What the checks of a layer send back. The two least reliable bits of a check each get the
 * box-plus of all the other bits, as in sum-product. A more reliable bit gets less, down to the
 * box-plus of all. One clamped ramp in the bit's own magnitude x does all three, with no
 * comparison:
 *
 *     reply = min(to_least, max(of_all, ramp - x)),   ramp = to_second + second
 */
typedef struct {
    vu8 to_least[VECTORS], ramp[VECTORS], of_all[VECTORS];
    vu8 signs[VECTORS]; /* the product of the inputs' signs */
} replies;

/* One layer's circulants and memory. */
typedef struct {
    const bl_fixed_circulant *circulants;
    size_t degree;
    uint8_t *rings, *messages, *inputs;
    bool has_messages; /* false in the first iteration, when they would all be zero */
} layer;

V_INLINE vu8 ring_load(const uint8_t *rings, const bl_ring_view *view, size_t vector)
{
    const size_t at = vector * V_BYTES;
    return vu8_load(rings + view->piece[at / BL_RING_PIECE] + at % BL_RING_PIECE);
}

V_INLINE void close_ring(uint8_t *ring)
{
    for (size_t at = 0; at < BL_RING_PIECE; at += V_BYTES)
        vu8_store(ring + Z + at, vu8_load(ring + at));
}

/* min(a, b) - ln(1 + e^-|a - b|) + ln(1 + e^-(a + b)), on magnitudes. */
V_INLINE vu8 box_plus(vu8 a, vu8 b, vu8 correction)
{
    const vu8 smaller = vu8_min(a, b), larger = vu8_max(a, b) + V_TABLE_START;
    return vu8_sub_saturated(smaller + vu8_look_up(correction, vu8_add_saturated(larger, smaller)),
                             vu8_look_up(correction, larger - smaller));
}

/* The same without the last term, which vanishes unless both are small. */
V_INLINE vu8 box_plus_large(vu8 a, vu8 b, vu8 correction)
{
    const vu8 smaller = vu8_min(a, b), larger = vu8_max(a, b) + V_TABLE_START;
    return vu8_sub_saturated(smaller, vu8_look_up(correction, larger - smaller));
}

/* The posterior, less what circulant d last added to it. */
V_INLINE vu8 input_of(layer at, size_t d, const bl_ring_view *view, size_t vector)
{
    const vu8 posterior = ring_load(at.rings, view, vector);
    if (!at.has_messages)
        return posterior;
    return vs8_sub_saturated(posterior, vu8_load(at.messages + d * PADDED + vector * V_BYTES));
}

/* Puts the smaller in *kept and returns the larger. */
V_INLINE vu8 keep_smaller(vu8 *kept, vu8 candidate)
{
    const vu8 larger = vu8_max(*kept, candidate);
    *kept = vu8_min(*kept, candidate);
    return larger;
}

typedef struct {
    vu8 signs, least, second, rest;
} running_check;

/* Takes in input d. `earlier` is how many came before it, counting to 3. */
V_INLINE void take_input(layer at, size_t d, size_t earlier, size_t first, vu8 correction,
                         running_check checks[GROUP])
{
    EACH_VECTOR (v) {
        const vu8 input = input_of(at, d, &at.circulants[d].read, first + v);
        vu8_store(at.inputs + d * PADDED + (first + v) * V_BYTES, input);
        running_check *const check = &checks[v];
        if (earlier == 0) {
            *check = (running_check){.signs = input, .least = vs8_abs(input)};
            continue;
        }
        check->signs ^= input;
        const vu8 not_least = keep_smaller(&check->least, vs8_abs(input));
        if (earlier == 1) {
            check->second = not_least;
            continue;
        }
        const vu8 other = keep_smaller(&check->second, not_least);
        check->rest = earlier == 2 ? other : box_plus_large(check->rest, other, correction);
    }
}

V_INLINE void read_checks(layer at, size_t first, vu8 correction, replies *out)
{
    running_check checks[GROUP];
    take_input(at, 0, 0, first, correction, checks);
    take_input(at, 1, 1, first, correction, checks);
    take_input(at, 2, 2, first, correction, checks);
    for (size_t d = 3; d < at.degree; d++)
        take_input(at, d, 3, first, correction, checks);
    EACH_VECTOR (v) {
        const running_check check = checks[v];
        const vu8 to_least = box_plus(check.second, check.rest, correction);
        const vu8 to_second = box_plus(check.least, check.rest, correction);
        out->to_least[first + v] = vu8_min(to_least, vu8_all(MESSAGE_LIMIT));
        out->ramp[first + v] = vu8_add_saturated(to_second, check.second);
        out->of_all[first + v] = box_plus(check.least, to_least, correction);
        out->signs[first + v] = check.signs;
    }
}

V_INLINE vu8 reply(const replies *checks, size_t v, vu8 input)
{
    const vu8 sloped = vu8_sub_saturated(checks->ramp[v], vs8_abs(input));
    const vu8 magnitude = vu8_min(checks->to_least[v], vu8_max(checks->of_all[v], sloped));
    return vs8_negate_if(magnitude, checks->signs[v] ^ input);
}

/* Adds the replies to `bases`, which makes the new posteriors. A message that saturates a posterior
 * is not kept, and so is never taken off again. Otherwise a bit that many checks are sure of would
 * look weak to each of them, and slowly converging frames would fall apart. */
V_INLINE void write_block(layer at, size_t d, const uint8_t *bases, const replies *checks)
{
    uint8_t *const ring = at.rings + at.circulants[d].ring;
#pragma GCC unroll 12
    for (size_t v = 0; v < VECTORS; v++) {
        const vu8 input = vu8_load(at.inputs + d * PADDED + v * V_BYTES);
        const vu8 base = vu8_load(bases + v * V_BYTES);
        const vu8 message = reply(checks, v, input);
        const vu8 posterior = vs8_add_saturated(base, message);
        vu8_store(at.messages + d * PADDED + v * V_BYTES,
                  message & (vu8)(vs8_abs(posterior) < INT8_MAX));
        vu8_store(ring + v * V_BYTES, posterior);
    }
    close_ring(ring);
}

V_INLINE void update_layer(layer at, vu8 correction)
{
    replies checks;
#pragma GCC unroll 6
    for (size_t v = 0; v < VECTORS; v += GROUP)
        read_checks(at, v, correction, &checks);

    for (size_t d = 0; d < at.degree; d++) {
        if (!at.circulants[d].is_repeat) {
            write_block(at, d, at.inputs + d * PADDED, &checks);
            continue;
        }
        /* The block has changed since it was read: build on what is there now. */
        uint8_t bases[PADDED];
        for (size_t v = 0; v < VECTORS; v++)
            vu8_store(bases + v * V_BYTES, input_of(at, d, &at.circulants[d].reread, v));
        write_block(at, d, bases, &checks);
    }
}

static uint8_t exchange_element(uint8_t *ring, size_t element, uint8_t value)
{
    const uint8_t before = ring[element];
    ring[element] = value;
    if (element < BL_RING_PIECE)
        ring[Z + element] = value;
    return before;
}

V_INLINE void update_layers(const bl_fixed_state *state, bool has_messages)
{
    const vu8 correction = vu8_load(state->correction);
    /* The missing edge reads as a certain zero, and its bit is put back untouched. */
    const bl_fixed_circulant gap = state->circulants[BL_LDPC_GAP_CIRCULANT];
    const uint8_t hidden =
        exchange_element(state->rings + gap.ring, gap.read.piece[0] - gap.ring, INT8_MAX);
    state->messages[BL_LDPC_GAP_CIRCULANT * PADDED] = 0;
    for (size_t t = 0; t < state->code->layers; t++) {
        const size_t first = state->code->layer_start[t];
        const layer at = {.circulants = state->circulants + first,
                          .degree = state->code->layer_start[t + 1] - first,
                          .rings = state->rings,
                          .messages = state->messages + first * PADDED,
                          .inputs = state->inputs,
                          .has_messages = has_messages};
        update_layer(at, correction);
        if (t == 0)
            exchange_element(state->rings + gap.ring, 0, hidden);
    }
}

static void iterate(void *opaque)
{
    bl_fixed_state *const state = opaque;
    if (state->has_messages)
        update_layers(state, true);
    else
        update_layers(state, false);
    state->has_messages = true;
}

static size_t failed_checks(const bl_fixed_state *state, size_t t)
{
    vu8 odd[VECTORS] = {{0}};
    for (size_t c = state->code->layer_start[t]; c < state->code->layer_start[t + 1]; c++) {
#pragma GCC unroll 12
        for (size_t v = 0; v < VECTORS; v++)
            odd[v] ^= ring_load(state->rings, &state->circulants[c].rest, v);
    }
    /* Take the missing edge out again: from lane 0, and from lane Z, which repeats it. */
    if (t == 0) {
        vu8 absent = {state->rings[state->circulants[BL_LDPC_GAP_CIRCULANT].rest.piece[0]]},
            again = {0};
        again[Z % V_BYTES] = absent[0];
        odd[0] ^= absent;
        odd[Z / V_BYTES] ^= again;
    }
    size_t failed = 0;
    for (size_t v = 0; v < VECTORS; v++)
        failed += vs8_count_negative(odd[v]);
    return failed;
}

static size_t check(void *opaque)
{
    const bl_fixed_state *const state = opaque;
    for (size_t t = 0; t < state->code->layers; t++) {
        const size_t failed = failed_checks(state, t);
        if (failed > 0)
            return t == 0 ? failed : 1;
    }
    return 0;
}

static void load(void *opaque, const float *llrs)
{
    bl_fixed_state *const state = opaque;
    const bl_ldpc *const code = state->code;

    uint8_t *const quantised = state->quantised;
    for (size_t i = 0, n = code->n; i < n; i += V_FLOATS)
        vu32_store_bytes(
            quantised + i,
            (vu32)(vf32_clip(vf32_load(llrs + i) * BL_FIXED_STEPS, CHANNEL_LIMIT) + V_ROUNDER));
    uint8_t *const parity = quantised + bl_round_up(code->n, BL_PADDING);
    bl_bytes_transpose(quantised + code->k, code->layers, Z, code->layers, parity, Z);

    for (size_t block = 0; block < code->blocks; block++) {
        const uint8_t *const from = block < code->information_blocks
                                        ? quantised + block * Z
                                        : parity + (block - code->information_blocks) * Z;
        uint8_t *const ring = state->rings + block * BL_FIXED_RING;
        const size_t start = state->rest_start[block];
        memcpy(ring, from + start, Z - start);
        memcpy(ring + Z - start, from, start);
        close_ring(ring);
    }
    state->has_messages = false;
}

static void decide(void *opaque, uint8_t *information)
{
    const bl_fixed_state *const state = opaque;
    for (size_t block = 0; block < state->code->information_blocks; block++) {
        const uint8_t *const ring = state->rings + block * BL_FIXED_RING;
        const size_t shift = Z - state->rest_start[block];
        for (size_t e = 0; e < Z; e += V_BYTES) {
            const size_t at = BL_MIN(e, Z - V_BYTES);
            vu8_store(information + block * Z + at, vu8_load(ring + (shift + at) % Z) >> 7);
        }
    }
}

static void extrinsic(void *opaque, const float *llrs, float *added)
{
    (void)llrs;
    const bl_fixed_state *const state = opaque;
    for (size_t block = 0; block < state->code->blocks; block++) {
        const int8_t *const ring = (const int8_t *)state->rings + block * BL_FIXED_RING;
        for (size_t n = 0, e = state->rest_start[block]; n < Z; n++, e = e + 1 < Z ? e + 1 : 0) {
            const size_t at = bl_ldpc_position(state->code, block, e);
            added[at] = (float)(ring[n] - (int8_t)state->quantised[at]) / BL_FIXED_STEPS;
        }
    }
}

const bl_decoder_steps *BL_TIERED(bl_fixed_steps)(void)
{
    static const bl_decoder_steps steps = {load, check, iterate, decide, extrinsic};
    return &steps;
}
