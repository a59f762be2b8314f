/* The check node of the fixed-point decoders, for kernels: each lane is a check. Values are signed
 * bytes. */
#ifndef BL_FEC_CHECK_NODE_H
#define BL_FEC_CHECK_NODE_H

#include "core/vector_math.h"

/* Steps per unit of LLR: the finest scale at which ln(1 + e^-x) fits a table of 16 entries. */
#define FIXED_STEPS 6

/* A message is half of a posterior's range: two can outvote any channel LLR, and one wrong one
 * cannot turn a saturated bit over. */
#define MESSAGE_LIMIT 63
#define CHANNEL_LIMIT 120.0F

V_INLINE vu32 quantised(const float *llrs)
{
    return (vu32)(vf32_clip(vf32_load(llrs) * FIXED_STEPS, CHANNEL_LIMIT) + V_ROUNDER);
}

/* `count` is at least V_FLOATS. The last vector overlaps the one before it. */
V_INLINE void quantise(const float *llrs, size_t count, uint8_t *to)
{
    for (size_t i = 0; i < count - V_FLOATS; i += V_FLOATS)
        vu32_store_bytes(to + i, quantised(llrs + i));
    vu32_store_bytes(to + count - V_FLOATS, quantised(llrs + count - V_FLOATS));
}

/* ln(1 + e^-x) for x < 16 steps, rounded, and repeated to fill a vector. */
V_INLINE vu8 correction_table(void)
{
    static const uint8_t steps[16] = {4, 4, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 0};
    vu8 table = {0};
    EACH_LANE (lane, V_BYTES)
        table[lane] = steps[lane % 16];
    return table;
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

/* `earlier` is how many inputs came before, counting to 3. A check may end after any of them. */
V_INLINE void take_input(running_check *check, vu8 input, size_t earlier, vu8 correction)
{
    if (earlier == 0) {
        *check = (running_check){input, vs8_abs(input), vu8_all(128), vu8_all(128)};
        return;
    }
    check->signs ^= input;
    const vu8 not_least = keep_smaller(&check->least, vs8_abs(input));
    if (earlier == 1) {
        check->second = not_least;
        return;
    }
    const vu8 other = keep_smaller(&check->second, not_least);
    check->rest = earlier == 2 ? other : box_plus_large(check->rest, other, correction);
}

/* What a check sends back. Its two least reliable bits each get the box-plus of all the other bits,
 * as in sum-product. A more reliable bit gets less, down to the box-plus of all. One clamped ramp
 * in the bit's own magnitude x does all three, with no comparison:
 *
 *     reply = min(to_least, max(of_all, ramp - x)),   ramp = to_second + second
 */
typedef struct {
    vu8 to_least, ramp, of_all;
    vu8 signs; /* the product of the inputs' signs */
} replies;

V_INLINE replies replies_of(running_check check, vu8 correction)
{
    const vu8 to_least = box_plus(check.second, check.rest, correction);
    const vu8 to_second = box_plus(check.least, check.rest, correction);
    return (replies){vu8_min(to_least, vu8_all(MESSAGE_LIMIT)),
                     vu8_add_saturated(to_second, check.second),
                     box_plus(check.least, to_least, correction), check.signs};
}

/* Adds the reply to an input to `base`, and returns that new posterior. A message that saturates a
 * posterior is not kept, and so is never taken off again. Otherwise a bit that many checks are sure
 * of would look weak to each of them, and slowly converging frames would fall apart. */
V_INLINE vu8 add_reply(const replies *check, vu8 input, vu8 base, uint8_t *message)
{
    const vu8 sloped = vu8_sub_saturated(check->ramp, vs8_abs(input));
    const vu8 reply = vs8_negate_if(vu8_min(check->to_least, vu8_max(check->of_all, sloped)),
                                    check->signs ^ input);
    const vu8 posterior = vs8_add_saturated(base, reply);
    vu8_store(message, vu8_where_less(reply, vs8_abs(posterior), vu8_all(INT8_MAX)));
    return posterior;
}

#endif
