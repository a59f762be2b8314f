#include "points/constellation_csv.h"

#include <math.h>
#include <stdio.h>

void bl_label_text(size_t label, size_t bits, char text[BL_MAX_LABEL_BITS + 1])
{
    for (size_t b = 0; b < bits; b++)
        text[b] = bl_label_bit(label, b, bits) ? '1' : '0';
    text[bits] = '\0';
}

static double without_negative_zero(double coordinate)
{
    return fabs(coordinate) < 5e-16 ? 0 : coordinate;
}

bl_status bl_constellation_to_csv(const bl_constellation *points, bl_arena *arena, const char **out,
                                  bl_error *error)
{
    BL_TRY(bl_require_plain_points(points, "a label,i,q file", error));
    enum { LONGEST_ROW = 64 };
    char *text;
    BL_NEW(text, (points->size + 1) * LONGEST_ROW, arena, error);
    *out = text;
    text += snprintf(text, LONGEST_ROW, "label,i,q\n");
    for (size_t k = 0; k < points->size; k++) {
        char label[BL_MAX_LABEL_BITS + 1];
        bl_label_text(k, points->bits, label);
        text += snprintf(text, LONGEST_ROW, "%s,%.15f,%.15f\n", label,
                         without_negative_zero(points->i[k]), without_negative_zero(points->q[k]));
    }
    return BL_OK;
}
