#include "core/bits.h"
#include "fec/check_node.h"
#include "fec/decoder_fixed.h"

#define PER_PIECE (BL_RING_PIECE / V_BYTES)

/* DVB's circulants, and 5G's largest, have this many pieces. For them the loops unroll, and replies
 * stay in registers. */
#define USUAL_PIECES ((size_t)6)

/* Vectors in flight: enough to hide latency, few enough to stay in registers. */
#define GROUP ((size_t)3)
#define EACH_VECTOR(v, count) _Pragma("GCC unroll 12") for (size_t v = 0; v < (count); v++)

/* One layer's circulants and memory. */
typedef struct {
    const bl_fixed_circulant *circulants;
    const uint32_t *read, *reread;
    size_t degree, z, pieces;
    uint8_t *rings, *messages, *inputs, *bases;
    bool has_messages; /* false in the first iteration, when they would all be zero */
} layer;

V_INLINE vu8 ring_load(const uint8_t *rings, const uint32_t *view, size_t vector)
{
    return vu8_load(rings + view[vector / PER_PIECE] + vector % PER_PIECE * V_BYTES);
}

V_INLINE void close_ring(uint8_t *ring, size_t z)
{
    EACH_VECTOR (v, PER_PIECE)
        vu8_store(ring + z + v * V_BYTES, vu8_load(ring + v * V_BYTES));
}

V_INLINE size_t place_of(layer at, size_t d, size_t vector)
{
    return d * at.pieces * BL_RING_PIECE + vector * V_BYTES;
}

/* The posterior, less what circulant d last added to it. */
V_INLINE vu8 input_of(layer at, size_t d, const uint32_t *views, size_t vector)
{
    const vu8 posterior = ring_load(at.rings, views + d * at.pieces, vector);
    return at.has_messages
               ? vs8_sub_saturated(posterior, vu8_load(at.messages + place_of(at, d, vector)))
               : posterior;
}

V_INLINE void read_circulant(layer at, size_t d, size_t earlier, size_t first, size_t count,
                             vu8 correction, running_check *checks)
{
    EACH_VECTOR (v, count) {
        const vu8 input = input_of(at, d, at.read, first + v);
        vu8_store(at.inputs + place_of(at, d, first + v), input);
        take_input(&checks[v], input, earlier, correction);
    }
}

V_INLINE void read_checks(layer at, size_t first, size_t count, vu8 correction, replies *out)
{
    running_check checks[GROUP];
    read_circulant(at, 0, 0, first, count, correction, checks);
    read_circulant(at, 1, 1, first, count, correction, checks);
    read_circulant(at, 2, 2, first, count, correction, checks);
    for (size_t d = 3; d < at.degree; d++)
        read_circulant(at, d, 3, first, count, correction, checks);
    EACH_VECTOR (v, count)
        out[first + v] = replies_of(checks[v], correction);
}

V_INLINE void write_block(layer at, size_t d, const uint8_t *bases, const replies *checks)
{
    uint8_t *const ring = at.rings + at.circulants[d].ring;
    EACH_VECTOR (v, at.pieces * PER_PIECE)
        vu8_store(ring + v * V_BYTES,
                  add_reply(&checks[v], vu8_load(at.inputs + place_of(at, d, v)),
                            vu8_load(bases + v * V_BYTES), at.messages + place_of(at, d, v)));
    close_ring(ring, at.z);
}

V_INLINE void update_layer(layer at, vu8 correction, replies *checks)
{
    const size_t vectors = at.pieces * PER_PIECE;
    EACH_VECTOR (group, vectors / GROUP)
        read_checks(at, group * GROUP, GROUP, correction, checks);
    for (size_t v = vectors / GROUP * GROUP; v < vectors; v++)
        read_checks(at, v, 1, correction, checks);

    for (size_t d = 0; d < at.degree; d++) {
        if (!at.circulants[d].is_repeat) {
            write_block(at, d, at.inputs + place_of(at, d, 0), checks);
            continue;
        }
        /* The block has changed since it was read: build on what is there now. */
        for (size_t v = 0; v < vectors; v++)
            vu8_store(at.bases + v * V_BYTES, input_of(at, d, at.reread, v));
        write_block(at, d, at.bases, checks);
    }
}

static uint8_t exchange_element(uint8_t *ring, size_t element, uint8_t value)
{
    const uint8_t before = ring[element];
    ring[element] = value;
    if (element < BL_RING_PIECE)
        ring[BL_DVB_Z + element] = value;
    return before;
}

V_INLINE void update_layers(const bl_fixed_state *state, size_t pieces, bool has_messages,
                            replies *checks)
{
    const bl_ldpc *const code = state->code;
    const vu8 correction = correction_table();
    /* DVB's missing edge reads as a certain zero, and its bit is put back untouched. */
    const size_t gap_ring = state->circulants[BL_LDPC_GAP_CIRCULANT].ring;
    uint8_t hidden = 0;
    if (code->is_dvb) {
        hidden = exchange_element(state->rings + gap_ring, state->read[0] - gap_ring, INT8_MAX);
        state->messages[0] = 0;
    }
    for (size_t t = 0; t < code->layers; t++) {
        const size_t first = code->layer_start[t];
        const layer at = {state->circulants + first,
                          state->read + first * pieces,
                          state->reread + first * pieces,
                          code->layer_start[t + 1] - first,
                          code->z,
                          pieces,
                          state->rings,
                          state->messages + first * pieces * BL_RING_PIECE,
                          state->inputs,
                          state->work,
                          has_messages};
        update_layer(at, correction, checks);
        if (t == 0 && code->is_dvb)
            exchange_element(state->rings + gap_ring, 0, hidden);
    }
}

static void iterate(void *opaque)
{
    bl_fixed_state *const state = opaque;
    replies in_registers[USUAL_PIECES * PER_PIECE], *const in_memory =
                                                        (replies *)(state->work +
                                                                    state->pieces * BL_RING_PIECE);
    if (state->pieces != USUAL_PIECES)
        update_layers(state, state->pieces, state->has_messages, in_memory);
    else if (state->has_messages)
        update_layers(state, USUAL_PIECES, true, in_registers);
    else
        update_layers(state, USUAL_PIECES, false, in_registers);
    state->has_messages = true;
}

V_INLINE size_t failed_checks(const bl_fixed_state *state, size_t pieces, size_t t, vu8 *odd)
{
    EACH_VECTOR (v, pieces * PER_PIECE)
        odd[v] = vu8_all(0);
    for (size_t c = state->code->layer_start[t]; c < state->code->layer_start[t + 1]; c++)
        EACH_VECTOR (v, pieces * PER_PIECE)
            odd[v] ^= ring_load(state->rings, state->rest + c * pieces, v);
    /* Take the missing edge out again: from lane 0, and from lane z, which repeats it. */
    if (t == 0 && state->code->is_dvb) {
        vu8 absent = {state->rings[state->rest[0]]}, again = {0};
        again[BL_DVB_Z % V_BYTES] = absent[0];
        odd[0] ^= absent;
        odd[BL_DVB_Z / V_BYTES] ^= again;
    }
    size_t failed = 0;
    EACH_VECTOR (v, pieces * PER_PIECE)
        failed += vs8_count_negative(odd[v]);
    return failed;
}

static void check(void *opaque, uint64_t lanes, size_t *failed)
{
    (void)lanes;
    const bl_fixed_state *const state = opaque;
    vu8 odd[USUAL_PIECES * PER_PIECE];
    *failed = 0;
    for (size_t t = 0; t < state->code->layers && *failed == 0; t++) {
        const size_t found = state->pieces == USUAL_PIECES
                                 ? failed_checks(state, USUAL_PIECES, t, odd)
                                 : failed_checks(state, state->pieces, t, (vu8 *)state->work);
        *failed = found == 0 ? 0
                  : t > 0    ? 1
                             : BL_MAX(found * USUAL_PIECES / state->pieces, (size_t)1);
    }
}

static uint8_t *ring_of(const bl_fixed_state *state, size_t block)
{
    return state->rings + block * (state->pieces + 1) * BL_RING_PIECE;
}

/* Where a block is when the codeword's bits are in `bits`, and a DVB code's parity blocks in
 * `parity`. */
static uint8_t *block_in(const bl_ldpc *code, size_t block, uint8_t *bits, uint8_t *parity)
{
    return code->is_dvb && block * code->z >= code->k ? parity + block * code->z - code->k
                                                      : bits + block * code->z;
}

static void load(void *opaque, size_t lane, const float *llrs)
{
    (void)lane;
    bl_fixed_state *const state = opaque;
    const bl_ldpc *const code = state->code;
    const size_t z = code->z;
    uint8_t *const parity = state->quantised + bl_round_up(code->n, BL_PADDING);
    quantise(llrs, code->n, state->quantised);
    if (code->is_dvb)
        bl_bytes_transpose(state->quantised + code->k, code->layers, z, code->layers, parity, z);
    for (size_t block = 0; block < code->blocks; block++) {
        const uint8_t *const from = block_in(code, block, state->quantised, parity);
        uint8_t *const ring = ring_of(state, block);
        const size_t start = state->rest_start[block];
        memcpy(ring, from + start, z - start);
        memcpy(ring + z - start, from, start);
        close_ring(ring, z);
    }
    state->has_messages = false;
}

static void decide(void *opaque, size_t lane, size_t count, uint8_t *bits)
{
    (void)lane;
    const bl_fixed_state *const state = opaque;
    const bl_ldpc *const code = state->code;
    const size_t z = code->z;
    uint8_t *const parity = state->quantised + bl_round_up(code->n, BL_PADDING);
    count = count > code->k ? code->n : count;
    for (size_t block = 0; block * z < count; block++) {
        const uint8_t *const ring = ring_of(state, block);
        uint8_t *const to = block_in(code, block, bits, parity);
        const size_t shift = z - state->rest_start[block];
        for (size_t e = 0; e < z; e += V_BYTES) {
            const size_t at = BL_MIN(e, z - V_BYTES);
            vu8_store(to + at, vu8_load(ring + shift + at - (shift + at >= z ? z : 0)) >> 7);
        }
    }
    if (code->is_dvb && count > code->k)
        bl_bytes_transpose(parity, z, code->layers, z, bits + code->k, code->layers);
}

static void extrinsic(void *opaque, size_t lane, const float *llrs, float *added)
{
    (void)lane, (void)llrs;
    const bl_fixed_state *const state = opaque;
    for (size_t block = 0, z = state->code->z; block < state->code->blocks; block++) {
        const int8_t *const ring = (const int8_t *)ring_of(state, block);
        for (size_t n = 0, e = state->rest_start[block]; n < z; n++, e = e + 1 < z ? e + 1 : 0) {
            const size_t at = bl_ldpc_position(state->code, block, e);
            added[at] = (float)(ring[n] - (int8_t)state->quantised[at]) / FIXED_STEPS;
        }
    }
}

const bl_decoder_steps *BL_TIERED(bl_fixed_steps)(void)
{
    static const bl_decoder_steps steps = {1, load, check, iterate, decide, extrinsic};
    return &steps;
}
