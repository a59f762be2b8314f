#include "core/bits.h"
#include "fec/check_node.h"
#include "fec/decoder_fixed.h"

#define PER_PIECE (BL_CYCLE_PIECE / V_BYTES)

/* DVB's circulants, and 5G's largest, have this many pieces. For them the loops unroll, and replies
 * stay in registers. */
#define USUAL_PIECES ((size_t)6)

/* Vectors in flight: enough to hide latency, few enough to stay in registers. */
#define GROUP ((size_t)3)
#define EACH_VECTOR(v, count) _Pragma("GCC unroll 12") for (size_t v = 0; v < (count); v++)

/* One layer's circulants and memory. */
typedef struct {
    const bl_circulant *circulants;
    const uint32_t *modulo_z;
    uint32_t *start;
    size_t degree, z, pieces;
    uint8_t *cycles, *messages, *inputs, *bases;
    bool has_messages; /* false in the first iteration, when they would all be zero */
} layer;

V_INLINE layer layer_of(const bl_fixed_state *state, size_t t, size_t pieces, bool has_messages)
{
    const bl_ldpc *const code = state->code;
    const size_t first = code->layer_start[t];
    return (layer){.circulants = code->circulants + first,
                   .modulo_z = state->modulo_z,
                   .start = state->start,
                   .degree = code->layer_start[t + 1] - first,
                   .z = code->z,
                   .pieces = pieces,
                   .cycles = state->cycles,
                   .messages = state->messages + first * pieces * BL_CYCLE_PIECE,
                   .inputs = state->inputs,
                   .bases = state->work,
                   .has_messages = has_messages};
}

V_INLINE size_t cycle_size(size_t pieces)
{
    return (pieces + 1) * BL_CYCLE_PIECE;
}

/* A block as a circulant sees it: the bit of check e is at cycle[place[e]]. */
typedef struct {
    uint8_t *cycle;
    const uint32_t *place;
} view;

V_INLINE view view_of(layer at, size_t d)
{
    const bl_circulant circulant = at.circulants[d];
    return (view){at.cycles + circulant.block * cycle_size(at.pieces),
                  at.modulo_z + at.z + circulant.shift - at.start[circulant.block]};
}

V_INLINE vu8 view_load(view block, size_t vector)
{
    return vu8_load(block.cycle + block.place[vector / PER_PIECE * BL_CYCLE_PIECE] +
                    vector % PER_PIECE * V_BYTES);
}

V_INLINE void close_cycle(uint8_t *cycle, size_t z)
{
    EACH_VECTOR (v, PER_PIECE)
        vu8_store(cycle + z + v * V_BYTES, vu8_load(cycle + v * V_BYTES));
}

V_INLINE size_t place_of(layer at, size_t d, size_t vector)
{
    return d * at.pieces * BL_CYCLE_PIECE + vector * V_BYTES;
}

/* The posterior, less what circulant d last added to it. */
V_INLINE vu8 input_of(layer at, size_t d, view block, size_t vector)
{
    const vu8 posterior = view_load(block, vector);
    return at.has_messages
               ? vs8_sub_saturated(posterior, vu8_load(at.messages + place_of(at, d, vector)))
               : posterior;
}

V_INLINE void read_circulant(layer at, size_t d, size_t earlier, size_t first, size_t count,
                             vu8 correction, running_check *checks)
{
    const view block = view_of(at, d);
    EACH_VECTOR (v, count) {
        const vu8 input = input_of(at, d, block, first + v);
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
    const bl_circulant circulant = at.circulants[d];
    uint8_t *const cycle = at.cycles + circulant.block * cycle_size(at.pieces);
    at.start[circulant.block] = circulant.shift;
    EACH_VECTOR (v, at.pieces * PER_PIECE)
        vu8_store(cycle + v * V_BYTES,
                  add_reply(&checks[v], vu8_load(at.inputs + place_of(at, d, v)),
                            vu8_load(bases + v * V_BYTES), at.messages + place_of(at, d, v)));
    close_cycle(cycle, at.z);
}

V_INLINE void update_layer(layer at, vu8 correction, replies *checks)
{
    const size_t vectors = at.pieces * PER_PIECE;
    EACH_VECTOR (group, vectors / GROUP)
        read_checks(at, group * GROUP, GROUP, correction, checks);
    for (size_t v = vectors / GROUP * GROUP; v < vectors; v++)
        read_checks(at, v, 1, correction, checks);

    for (size_t d = 0; d < at.degree; d++) {
        if (d == 0 || at.circulants[d].block != at.circulants[d - 1].block) {
            write_block(at, d, at.inputs + place_of(at, d, 0), checks);
            continue;
        }
        /* The block has changed since it was read: build on what is there now. */
        for (size_t v = 0; v < vectors; v++)
            vu8_store(at.bases + v * V_BYTES, input_of(at, d, view_of(at, d), v));
        write_block(at, d, at.bases, checks);
    }
}

static uint8_t exchange_element(uint8_t *cycle, size_t element, uint8_t value)
{
    const uint8_t before = cycle[element];
    cycle[element] = value;
    if (element < BL_CYCLE_PIECE)
        cycle[BL_STAIRCASE_Z + element] = value;
    return before;
}

V_INLINE size_t failed_checks(layer at, bool lacks_edge, const uint8_t *is_check, vu8 *odd)
{
    EACH_VECTOR (v, at.pieces * PER_PIECE)
        odd[v] = vu8_all(0);
    for (size_t d = 0; d < at.degree; d++) {
        const view block = view_of(at, d);
        EACH_VECTOR (v, at.pieces * PER_PIECE)
            odd[v] ^= view_load(block, v);
    }
    if (lacks_edge) { /* take the missing edge out again */
        const view incomplete = view_of(at, BL_INCOMPLETE_CIRCULANT);
        odd[0] ^= (vu8){incomplete.cycle[incomplete.place[0]]};
    }
    size_t failed = 0;
    EACH_VECTOR (v, at.pieces * PER_PIECE)
        failed += vs8_count_negative(odd[v] & vu8_load(is_check + v * V_BYTES));
    return failed;
}

V_INLINE size_t failed_in_layer(const bl_fixed_state *state, size_t t)
{
    vu8 in_registers[USUAL_PIECES * PER_PIECE];
    const bool lacks_edge = t == 0 && state->code->has_missing_edge;
    if (state->pieces == USUAL_PIECES)
        return failed_checks(layer_of(state, t, USUAL_PIECES, true), lacks_edge, state->is_check,
                             in_registers);
    return failed_checks(layer_of(state, t, state->pieces, true), lacks_edge, state->is_check,
                         (vu8 *)state->work);
}

static void count_failed(void *opaque, uint64_t lanes, size_t *failed)
{
    (void)lanes;
    const bl_fixed_state *const state = opaque;
    size_t sum = 0;
    for (size_t t = 0; t < state->code->layers; t++)
        sum += failed_in_layer(state, t);
    *failed = sum;
}

/* The first layer is the sample. The others are looked at only until one fails. */
static size_t sample_failed(void *opaque)
{
    const bl_fixed_state *const state = opaque;
    for (size_t t = 0; t < state->code->layers; t++) {
        const size_t failed = failed_in_layer(state, t);
        if (failed > 0)
            return t > 0 ? 1 : BL_MAX(failed * BL_SAMPLE_CHECKS / state->code->z, (size_t)1);
    }
    return 0;
}

V_INLINE void update_layers(const bl_fixed_state *state, size_t pieces, bool has_messages,
                            replies *checks)
{
    const vu8 correction = correction_table();
    for (size_t t = 0; t < state->code->layers; t++) {
        const layer at = layer_of(state, t, pieces, has_messages);
        /* The missing edge reads as a certain zero, and its bit is put back untouched. */
        const bool lacks_edge = t == 0 && state->code->has_missing_edge;
        const view incomplete = view_of(at, BL_INCOMPLETE_CIRCULANT);
        uint8_t hidden = 0;
        if (lacks_edge) {
            hidden = exchange_element(incomplete.cycle, incomplete.place[0], INT8_MAX);
            at.messages[0] = 0;
        }
        update_layer(at, correction, checks);
        if (lacks_edge)
            exchange_element(incomplete.cycle, 0, hidden);
    }
}

static void iterate(void *opaque)
{
    bl_fixed_state *const state = opaque;
    replies in_registers[USUAL_PIECES * PER_PIECE];
    replies *const in_memory = (replies *)(state->work + state->pieces * BL_CYCLE_PIECE);
    if (state->pieces != USUAL_PIECES)
        update_layers(state, state->pieces, state->has_messages, in_memory);
    else if (state->has_messages)
        update_layers(state, USUAL_PIECES, true, in_registers);
    else
        update_layers(state, USUAL_PIECES, false, in_registers);
    state->has_messages = true;
}

static uint8_t *cycle_of(const bl_fixed_state *state, size_t block)
{
    return state->cycles + block * cycle_size(state->pieces);
}

/* The blocks before this one stand in the codeword's order. */
static size_t first_reordered(const bl_ldpc *code)
{
    return code->has_transposed_parity ? code->k / code->z : code->blocks;
}

static void load(void *opaque, size_t lane, const float *llrs)
{
    (void)lane;
    bl_fixed_state *const state = opaque;
    const bl_ldpc *const code = state->code;
    const size_t z = code->z, in_order = first_reordered(code);
    for (size_t block = 0; block < in_order; block++)
        quantise(llrs + block * z, z, cycle_of(state, block));
    if (code->has_transposed_parity) {
        quantise(llrs + code->k, code->n - code->k, state->bytes);
        bl_bytes_transpose(state->bytes, code->layers, z, code->layers, cycle_of(state, in_order),
                           cycle_size(state->pieces));
    }
    for (size_t block = 0; block < code->blocks; block++) {
        close_cycle(cycle_of(state, block), z);
        state->start[block] = 0;
    }
    state->has_messages = false;
}

static void keep(void *opaque, uint64_t lanes)
{
    (void)lanes;
    const bl_fixed_state *const state = opaque;
    memcpy(state->kept_cycles, state->cycles, state->code->blocks * cycle_size(state->pieces));
    memcpy(state->kept_start, state->start, state->code->blocks * sizeof *state->start);
}

static void decide(void *opaque, size_t lane, bl_word word, size_t count, uint8_t *bits)
{
    (void)lane;
    const bl_fixed_state *const state = opaque;
    uint8_t *const cycles = word == BL_WORD_KEPT ? state->kept_cycles : state->cycles;
    const uint32_t *const start = word == BL_WORD_KEPT ? state->kept_start : state->start;
    const bl_ldpc *const code = state->code;
    const size_t z = code->z, in_order = first_reordered(code);
    count = count > code->k ? code->n : count;
    for (size_t block = 0; block * z < count; block++) {
        const view whole = {cycles + block * cycle_size(state->pieces),
                            state->modulo_z + z - start[block]};
        uint8_t *const to = (block < in_order ? bits : state->bytes) + block * z;
        for (size_t e = 0; e < z; e += V_BYTES) {
            const size_t at = BL_MIN(e, z - V_BYTES);
            vu8_store(to + at, vu8_load(whole.cycle + whole.place[at]) >> 7);
        }
    }
    if (code->has_transposed_parity && count > code->k)
        bl_bytes_transpose(state->bytes + code->k, z, code->layers, z, bits + code->k,
                           code->layers);
}

static void extrinsic(void *opaque, size_t lane, const float *llrs, float *added)
{
    (void)lane;
    const bl_fixed_state *const state = opaque;
    quantise(llrs, state->code->n, state->bytes);
    for (size_t block = 0, z = state->code->z; block < state->code->blocks; block++) {
        const int8_t *const cycle = (const int8_t *)cycle_of(state, block);
        for (size_t n = 0; n < z; n++) {
            const size_t at =
                bl_ldpc_position(state->code, block, state->modulo_z[state->start[block] + n]);
            added[at] = (float)(cycle[n] - (int8_t)state->bytes[at]) / FIXED_STEPS;
        }
    }
}

const bl_decoder_steps *BL_TIERED(bl_fixed_steps)(void)
{
    static const bl_decoder_steps steps = {1,    load,   iterate,  count_failed, sample_failed,
                                           keep, decide, extrinsic};
    return &steps;
}
