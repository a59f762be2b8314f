#include "core/vector_math.h"
#include "fec/decoder_float.h"

#define Z BL_LDPC_Z
#define ROW BL_FLOAT_ROW

/* Channel LLRs and min-sum messages are held below this, so that sums stay finite. */
#define LLR_LIMIT 1e4F

/* Sum-product inputs are held below this, so that e^-x times e^-x is still a normal float. */
#define SUM_PRODUCT_LIMIT 40.0F

/* Unnormalised probabilities that an even and an odd number of some bits have the wrong sign. */
typedef struct {
    vf32 even, odd;
} parity_odds;

V_INLINE parity_odds include(parity_odds odds, vf32 wrong)
{
    return (parity_odds){odds.even + odds.odd * wrong, odds.odd + odds.even * wrong};
}

/* The tanh rule, in a form that never subtracts and so stays accurate for large LLRs: a bit of
 * magnitude x is wrong with odds e^-x, and each output is ln(even / odd) over the other bits. */
static void sum_product(float *work, size_t degree)
{
    vf32 wrong[BL_LDPC_MAX_CHECK_DEGREE];
    parity_odds before[BL_LDPC_MAX_CHECK_DEGREE];
    const parity_odds none = {vf32_all(1), vf32_all(0)};
    for (size_t e = 0; e < ROW; e += V_FLOATS) {
        parity_odds odds = none;
        vu32 signs = {0};
        for (size_t d = 0; d < degree; d++) {
            const vf32 input = vf32_load(work + d * ROW + e);
            signs ^= (vu32)input;
            wrong[d] = vf32_exp(-vf32_min(vf32_abs(input), vf32_all(SUM_PRODUCT_LIMIT)));
            before[d] = odds;
            odds = include(odds, wrong[d]);
        }
        parity_odds after = none;
        for (size_t d = degree; d-- > 0;) {
            float *const message = work + d * ROW + e;
            const vf32 even = before[d].even * after.even + before[d].odd * after.odd;
            const vf32 odd = before[d].even * after.odd + before[d].odd * after.even;
            vf32_store(message,
                       vf32_negate_if(vf32_log(even / odd), signs ^ (vu32)vf32_load(message)));
            after = include(after, wrong[d]);
        }
    }
}

static void min_sum(float *work, size_t degree, float scale, float offset)
{
    for (size_t e = 0; e < ROW; e += V_FLOATS) {
        vf32 least = vf32_all(LLR_LIMIT), second = least;
        vu32 signs = {0};
        for (size_t d = 0; d < degree; d++) {
            const vf32 input = vf32_load(work + d * ROW + e);
            signs ^= (vu32)input;
            second = vf32_min(second, vf32_max(least, vf32_abs(input)));
            least = vf32_min(least, vf32_abs(input));
        }
        for (size_t d = 0; d < degree; d++) {
            float *const message = work + d * ROW + e;
            const vf32 input = vf32_load(message);
            const vf32 others = vf32_select(vf32_abs(input) == least, second, least);
            const vf32 magnitude = scale * vf32_max(others - offset, vf32_all(0));
            vf32_store(message, vf32_negate_if(magnitude, signs ^ (vu32)input));
        }
    }
}

static void subtract_shifted(const float *restrict block, size_t shift,
                             const float *restrict messages, float *restrict inputs)
{
    for (size_t e = 0; e < Z - shift; e++)
        inputs[e] = block[e + shift] - messages[e];
    for (size_t e = Z - shift; e < Z; e++)
        inputs[e] = block[e + shift - Z] - messages[e];
}

/* Adds the change of each message, since a layer may meet one block in several circulants. */
static void add_change(float *restrict block, size_t shift, float *restrict messages,
                       const float *restrict fresh)
{
    for (size_t e = 0; e < Z - shift; e++)
        block[e + shift] += fresh[e] - messages[e];
    for (size_t e = Z - shift; e < Z; e++)
        block[e + shift - Z] += fresh[e] - messages[e];
    for (size_t e = 0; e < ROW; e += V_FLOATS)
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
    float *const gap = state->work + BL_LDPC_GAP_CIRCULANT * ROW;

    for (size_t t = 0; t < code->layers; t++) {
        const size_t first = code->layer_start[t], degree = code->layer_start[t + 1] - first;
        const bl_circulant *const circulants = code->circulants + first;
        float *const messages = state->messages + first * ROW;
        for (size_t d = 0; d < degree; d++) {
            subtract_shifted(source + circulants[d].block * Z, circulants[d].shift,
                             messages + d * ROW, state->work + d * ROW);
            memset(state->work + d * ROW + Z, 0, (ROW - Z) * sizeof(float));
        }
        if (t == 0)
            *gap = LLR_LIMIT;
        if (state->options.kind == BL_DECODER_MIN_SUM)
            min_sum(state->work, degree, (float)state->options.min_sum_scale,
                    (float)state->options.min_sum_offset);
        else
            sum_product(state->work, degree);
        if (t == 0)
            *gap = 0;
        for (size_t d = 0; d < degree; d++)
            add_change(state->posterior + circulants[d].block * Z, circulants[d].shift,
                       messages + d * ROW, state->work + d * ROW);
    }
}

static size_t check(void *opaque)
{
    const bl_float_state *const state = opaque;
    const bl_ldpc *const code = state->code;
    for (size_t t = 0; t < code->layers; t++) {
        int odd[Z] = {0}, any = 0;
        for (size_t c = code->layer_start[t]; c < code->layer_start[t + 1]; c++) {
            const float *const block = state->posterior + code->circulants[c].block * Z;
            const size_t shift = code->circulants[c].shift;
            for (size_t e = c == BL_LDPC_GAP_CIRCULANT; e < Z - shift; e++)
                odd[e] ^= block[e + shift] < 0;
            for (size_t e = Z - shift; e < Z; e++)
                odd[e] ^= block[e + shift - Z] < 0;
        }
        for (size_t e = 0; e < Z; e++)
            any |= odd[e];
        if (any)
            return 1;
    }
    return 0;
}

static float clip(float llr)
{
    return BL_MAX(BL_MIN(llr, LLR_LIMIT), -LLR_LIMIT);
}

static void load(void *opaque, const float *llrs)
{
    const bl_float_state *const state = opaque;
    const bl_ldpc *const code = state->code;
    for (size_t i = 0; i < code->k; i++)
        state->posterior[i] = clip(llrs[i]);
    for (size_t t = 0; t < code->layers; t++)
        for (size_t e = 0; e < Z; e++)
            state->posterior[code->k + t * Z + e] = clip(llrs[code->k + e * code->layers + t]);
    memset(state->messages, 0, code->layer_start[code->layers] * ROW * sizeof(float));
}

static void decide(void *opaque, uint8_t *information)
{
    const bl_float_state *const state = opaque;
    const float *const posterior = state->posterior;
    for (size_t i = 0, k = state->code->k; i < k; i++)
        information[i] = posterior[i] < 0;
}

static void extrinsic(void *opaque, const float *llrs, float *added)
{
    const bl_float_state *const state = opaque;
    for (size_t block = 0; block < state->code->blocks; block++) {
        for (size_t e = 0; e < Z; e++) {
            const size_t at = bl_ldpc_position(state->code, block, e);
            added[at] = state->posterior[block * Z + e] - clip(llrs[at]);
        }
    }
}

const bl_decoder_steps *BL_TIERED(bl_float_steps)(void)
{
    static const bl_decoder_steps steps = {load, check, iterate, decide, extrinsic};
    return &steps;
}
