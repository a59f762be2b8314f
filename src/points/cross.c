#include "points/cross.h"

#include <stdlib.h>

const bl_names bl_folding_names = BL_NAME_LIST("1", "2", "3", "4", "none", "gray");

typedef struct {
    int i, q;
} site;

static site fold(site from, int s, bl_folding folding)
{
    static const int rule_a[] = {8, -4, 4, -8}, rule_b[] = {-2, 6, -6, 2}; /* by rising Q */
    const int sign_i = from.i > 0 ? 1 : -1, sign_q = from.q > 0 ? 1 : -1;
    if (abs(from.i) < 6 * s || folding == BL_FOLDING_NONE)
        return from;
    if (folding == BL_FOLDING_GRAY)
        return abs(from.q) > 2 * s ? (site){from.i - sign_i * 4 * s, sign_q * 8 * s - from.q}
                                   : (site){sign_i * 8 * s - from.i, from.q + sign_q * 4 * s};
    const bool is_far = (sign_i == sign_q) == (folding == BL_FOLDING_1 || folding == BL_FOLDING_2);
    const int *const rule = folding == BL_FOLDING_1 || folding == BL_FOLDING_3 ? rule_a : rule_b;
    const int band = (from.q > -2 * s) + (from.q > 0) + (from.q > 2 * s);
    return (site){from.i - sign_i * (is_far ? 8 : 4) * s, from.q + rule[band] * s};
}

size_t bl_cross_coded_bits(size_t bits, bl_cross_options options)
{
    return options.coded_bits                   ? options.coded_bits
           : options.folding == BL_FOLDING_GRAY ? bits
                                                : BL_MIN(bits - 3, (size_t)6);
}

bl_status bl_cross_create(size_t bits, bl_cross_options options, bl_arena *arena,
                          const bl_constellation **out, bl_error *error)
{
    const size_t coded = bl_cross_coded_bits(bits, options), columns = (size_t)2 << bits / 2,
                 rows = columns / 2;
    const bool is_patented = options.folding <= BL_FOLDING_4;
    /* The moves are multiples of 4S, and must be multiples of the period. */
    const size_t most = options.folding == BL_FOLDING_GRAY ? 0 : bits - (is_patented ? 3 : 1);
    if (coded != bits && (coded % 2 != 0 || coded > most))
        return most
                   ? BL_REFUSE(error,
                               "coded_bits: with this folding, %zu points take an even number up "
                               "to %zu, or all %zu",
                               columns * rows, most, bits)
                   : BL_REFUSE(error, "coded_bits: the quasi-Gray cross has all its %zu bits coded",
                               bits);
    const size_t periodic_bits = coded < bits ? coded : is_patented ? bits - 3 : 0;
    const size_t period = (size_t)1 << periodic_bits / 2;
    double *i, *q;
    BL_NEW(i, columns * rows, arena, error);
    BL_NEW(q, columns * rows, arena, error);
    for (size_t column = 0; column < columns; column++) {
        for (size_t row = 0; row < rows; row++) {
            const size_t uncoded =
                bl_gray(column / period) * (rows / period) + bl_gray(row / period);
            const size_t label =
                (uncoded * period + bl_gray(column % period)) * period + bl_gray(row % period);
            const site to =
                fold((site){(int)(2 * column + 1) - (int)columns, (int)(2 * row + 1) - (int)rows},
                     (int)columns / 8, options.folding);
            i[label] = to.i;
            q[label] = to.q;
        }
    }
    return bl_constellation_create(i, q, columns * rows, arena, out, error);
}

bl_status bl_usual_cross(size_t bits, bl_arena *arena, const bl_constellation **out,
                         bl_error *error)
{
    return bl_cross_create(bits, (bl_cross_options){.folding = BL_FOLDING_GRAY}, arena, out, error);
}
