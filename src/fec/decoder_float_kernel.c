#include "core/vector_math.h"
#include "fec/decoder_float.h"

/* Channel LLRs and min-sum messages are held below this, so that sums stay finite. */
#define LLR_LIMIT 1e4F

/* Of an input at BL_LARGEST_LLR_LIMIT. */
#define LEAST_ODDS 4e-18F

/* Unnormalised probabilities that an even and an odd number of some bits have the wrong sign. */
typedef struct {
    vf32 even, odd;
} parity_odds;

V_INLINE parity_odds include(parity_odds odds, vf32 wrong)
{
    return (parity_odds){odds.even + odds.odd * wrong, odds.odd + odds.even * wrong};
}

/* Each bit may double them, which a float survives for some dozens. */
V_INLINE parity_odds rescaled(parity_odds odds, size_t bit)
{
    return bit % 32 == 31 ? (parity_odds){vf32_all(1), odds.odd / odds.even} : odds;
}

/* Turns the odds that each bit is wrong, which bear its sign, into the odds of all the other bits.
 * The even ones bear the product of those bits' signs. */
V_INLINE void combine_odds(float *work, float *odd, size_t degree, size_t row, parity_odds *before)
{
    parity_odds odds = {vf32_all(1), vf32_all(0)}, after = odds;
    vu32 signs = {0};
    for (size_t d = 0; d < degree; d++) {
        const vf32 wrong = vf32_load(work + d * row);
        signs ^= (vu32)wrong;
        before[d] = odds;
        odds = rescaled(include(odds, vf32_abs(wrong)), d);
    }
    for (size_t d = degree; d-- > 0;) {
        const vf32 wrong = vf32_load(work + d * row);
        const vf32 even = before[d].even * after.even + before[d].odd * after.odd;
        vf32_store(work + d * row, vf32_negate_if(even, signs ^ (vu32)wrong));
        vf32_store(odd + d * row, degree > 1
                                      ? before[d].even * after.odd + before[d].odd * after.even
                                      : vf32_all(LEAST_ODDS));
        after = rescaled(include(after, vf32_abs(wrong)), d);
    }
}

/* The tanh rule, in a form that never subtracts and so stays accurate for large LLRs: a bit of
 * magnitude x is wrong with odds e^-x, and each output is ln(even / odd) over the other bits. The
 * exponentials and logarithms have loops of their own, in which no step waits for another. */
static void sum_product(float *work, size_t degree, size_t row, float limit, float *scratch)
{
    float *const odd = scratch;
    for (size_t at = 0; at < degree * row; at += V_FLOATS) {
        const vf32 input = vf32_load(work + at);
        const vf32 wrong = vf32_exp(-vf32_min(vf32_abs(input), vf32_all(limit)));
        vf32_store(work + at, vf32_negate_if(wrong, (vu32)input));
    }
    for (size_t e = 0; e < row; e += V_FLOATS)
        combine_odds(work + e, odd + e, degree, row, (parity_odds *)(odd + degree * row));
    for (size_t at = 0; at < degree * row; at += V_FLOATS) {
        const vf32 even = vf32_load(work + at);
        vf32_store(work + at,
                   vf32_negate_if(vf32_log_ratio(vf32_abs(even), vf32_load(odd + at)), (vu32)even));
    }
}

static void min_sum(float *work, size_t degree, size_t row, float scale, float offset)
{
    for (size_t e = 0; e < row; e += V_FLOATS) {
        vf32 least = vf32_all(LLR_LIMIT), second = least;
        vu32 signs = {0};
        for (size_t d = 0; d < degree; d++) {
            const vf32 input = vf32_load(work + d * row + e);
            signs ^= (vu32)input;
            second = vf32_min(second, vf32_max(least, vf32_abs(input)));
            least = vf32_min(least, vf32_abs(input));
        }
        for (size_t d = 0; d < degree; d++) {
            float *const message = work + d * row + e;
            const vf32 input = vf32_load(message);
            const vf32 others = vf32_select(vf32_abs(input) == least, second, least);
            const vf32 magnitude = scale * vf32_max(others - offset, vf32_all(0));
            vf32_store(message, vf32_negate_if(magnitude, signs ^ (vu32)input));
        }
    }
}

/* The edges of a group: input d of check e, or of element e of its one layer. */
typedef struct {
    const bl_circulant *circulants;
    size_t z, degree, checks, row;
} group_view;

static group_view view_of(const bl_ldpc *code, size_t group)
{
    return (group_view){code->circulants + code->layer_start[code->group_start[group]], code->z,
                        bl_group_degree(code, group), bl_group_checks(code, group),
                        bl_group_row(code, group)};
}

static void read_inputs(group_view g, size_t d, const float *restrict posterior,
                        const float *restrict messages, float *restrict inputs)
{
    const float *const block = posterior + g.circulants[d].block * g.z;
    const size_t shift = g.circulants[d].shift;
    memset(inputs + g.row - BL_ALIGNMENT / sizeof(float), 0, BL_ALIGNMENT); /* the padding */
    if (g.z == 1) {
        for (size_t e = 0; e < g.checks; e++)
            inputs[e] = posterior[g.circulants[e * g.degree + d].block] - messages[e];
    } else {
        for (size_t e = 0; e < g.z - shift; e++)
            inputs[e] = block[e + shift] - messages[e];
        for (size_t e = g.z - shift; e < g.z; e++)
            inputs[e] = block[e + shift - g.z] - messages[e];
    }
}

/* Adds the change of each message, since a layer may meet one block in several circulants. */
static void add_change(group_view g, size_t d, float *restrict posterior, float *restrict messages,
                       const float *restrict fresh)
{
    float *const block = posterior + g.circulants[d].block * g.z;
    const size_t shift = g.circulants[d].shift;
    if (g.z == 1) {
        for (size_t e = 0; e < g.checks; e++)
            posterior[g.circulants[e * g.degree + d].block] += fresh[e] - messages[e];
    } else {
        for (size_t e = 0; e < g.z - shift; e++)
            block[e + shift] += fresh[e] - messages[e];
        for (size_t e = g.z - shift; e < g.z; e++)
            block[e + shift - g.z] += fresh[e] - messages[e];
    }
    for (size_t e = 0; e < g.row; e += V_FLOATS)
        vf32_store(messages + e, vf32_load(fresh + e));
}

/* Flooding differs only in that the checks read the posterior as it was before the iteration. */
static void iterate(void *opaque)
{
    const bl_float_state *const state = opaque;
    const bl_ldpc *const code = state->code;
    const float *source = state->posterior;
    if (state->snapshot)
        source = memcpy(state->snapshot, source, code->n * sizeof *source);
    const float limit = (float)state->options.llr_limit;
    float *const work = state->work, *messages = state->messages;
    for (size_t group = 0; group < code->groups; group++) {
        const group_view g = view_of(code, group);
        const bool lacks_edge = code->has_missing_edge && group == 0;
        for (size_t d = 0; d < g.degree; d++)
            read_inputs(g, d, source, messages + d * g.row, work + d * g.row);
        if (lacks_edge)
            work[0] = LLR_LIMIT;
        if (state->options.kind == BL_DECODER_MIN_SUM)
            min_sum(work, g.degree, g.row, (float)state->options.min_sum_scale,
                    (float)state->options.min_sum_offset);
        else
            sum_product(work, g.degree, g.row, limit, state->odds);
        if (lacks_edge)
            work[0] = 0;
        for (size_t d = 0; d < g.degree; d++, messages += g.row)
            add_change(g, d, state->posterior, messages, work + d * g.row);
    }
}

static size_t failed_in_layer(const bl_float_state *state, size_t t)
{
    const bl_ldpc *const code = state->code;
    const size_t z = code->z;
    int *restrict const odd = (int *)state->work, failed = 0;
    if (z == 1) {
        for (size_t c = code->layer_start[t]; c < code->layer_start[t + 1]; c++)
            failed ^= state->posterior[code->circulants[c].block] < 0;
        return (size_t)failed;
    }
    memset(odd, 0, z * sizeof *odd);
    for (size_t c = code->layer_start[t]; c < code->layer_start[t + 1]; c++) {
        const float *const block = state->posterior + code->circulants[c].block * z;
        const size_t shift = code->circulants[c].shift;
        for (size_t e = code->has_missing_edge && c == BL_INCOMPLETE_CIRCULANT; e < z - shift; e++)
            odd[e] ^= block[e + shift] < 0;
        for (size_t e = z - shift; e < z; e++)
            odd[e] ^= block[e + shift - z] < 0;
    }
    for (size_t e = 0; e < z; e++)
        failed += odd[e];
    return (size_t)failed;
}

static void count_failed(void *opaque, uint64_t lanes, size_t *failed)
{
    (void)lanes;
    const bl_float_state *const state = opaque;
    size_t sum = 0;
    for (size_t t = 0; t < state->code->layers; t++)
        sum += failed_in_layer(state, t);
    *failed = sum;
}

/* Sum-product is not retried, so it is enough to know whether any check fails. */
static size_t sample_failed(void *opaque)
{
    const bl_float_state *const state = opaque;
    for (size_t t = 0; t < state->code->layers; t++)
        if (failed_in_layer(state, t) > 0)
            return 1;
    return 0;
}

static void keep(void *opaque, uint64_t lanes)
{
    (void)lanes;
    const bl_float_state *const state = opaque;
    memcpy(state->kept, state->posterior, state->code->n * sizeof *state->kept);
}

static float clip(float llr)
{
    return BL_MAX(BL_MIN(llr, LLR_LIMIT), -LLR_LIMIT);
}

/* The bits before this one stand in the codeword's order. */
static size_t first_reordered(const bl_ldpc *code)
{
    return code->has_transposed_parity ? code->k : code->n;
}

static void load(void *opaque, size_t lane, const float *llrs)
{
    (void)lane;
    const bl_float_state *const state = opaque;
    const bl_ldpc *const code = state->code;
    for (size_t i = 0, end = first_reordered(code); i < end; i++)
        state->posterior[i] = clip(llrs[i]);
    if (code->has_transposed_parity)
        for (size_t t = 0; t < code->layers; t++)
            for (size_t e = 0; e < BL_STAIRCASE_Z; e++)
                state->posterior[code->k + t * BL_STAIRCASE_Z + e] =
                    clip(llrs[code->k + e * code->layers + t]);
    memset(state->messages, 0, state->message_count * sizeof(float));
}

static void decide(void *opaque, size_t lane, bl_word word, size_t count, uint8_t *bits)
{
    (void)lane;
    const bl_float_state *const state = opaque;
    const bl_ldpc *const code = state->code;
    const float *const posterior = word == BL_WORD_KEPT ? state->kept : state->posterior;
    const size_t in_order = BL_MIN(count, first_reordered(code));
    for (size_t i = 0; i < in_order; i++)
        bits[i] = posterior[i] < 0;
    if (count > in_order)
        for (size_t i = in_order; i < code->n; i++)
            bits[bl_ldpc_position(code, i / BL_STAIRCASE_Z, i % BL_STAIRCASE_Z)] = posterior[i] < 0;
}

static void extrinsic(void *opaque, size_t lane, const float *llrs, float *added)
{
    (void)lane;
    const bl_float_state *const state = opaque;
    for (size_t block = 0, z = state->code->z; block < state->code->blocks; block++) {
        for (size_t e = 0; e < z; e++) {
            const size_t at = bl_ldpc_position(state->code, block, e);
            added[at] = state->posterior[block * z + e] - clip(llrs[at]);
        }
    }
}

const bl_decoder_steps *BL_TIERED(bl_float_steps)(void)
{
    static const bl_decoder_steps steps = {1,    load,   iterate,  count_failed, sample_failed,
                                           keep, decide, extrinsic};
    return &steps;
}
