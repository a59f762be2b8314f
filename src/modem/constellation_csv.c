#include "modem/constellation_csv.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    size_t label, line;
    double i, q;
} point_row;

static bl_status read_point(const bl_text *text, const bl_row *row, point_row *point,
                            bl_error *error)
{
    if (row->count != 3)
        return BL_REFUSE_AT(text, error, "expected 3 fields (label,i,q) but found %zu", row->count);
    const char *const label = row->fields[0];
    const size_t digits = strspn(label, "01");
    if (digits == 0 || digits > BL_MAX_LABEL_BITS || label[digits] != '\0')
        return BL_REFUSE_AT(text, error, "label '%.40s' is not 1 to %zu binary digits", label,
                            BL_MAX_LABEL_BITS);
    *point = (point_row){.label = strtoul(label, NULL, 2), .line = text->line};
    for (size_t f = 1; f <= 2; f++)
        if (!bl_parse_real(row->fields[f], f == 1 ? &point->i : &point->q))
            return BL_REFUSE_AT(text, error, "'%.40s' is not a finite number", row->fields[f]);
    return BL_OK;
}

static bl_status put_in_label_order(const char *file, const point_row *rows, size_t count,
                                    bl_arena *arena, const bl_constellation **out, bl_error *error)
{
    const size_t labels = (size_t)1 << bl_bits_for(count);
    double *i, *q;
    size_t *line_of;
    BL_NEW(i, labels, arena, error);
    BL_NEW(q, labels, arena, error);
    BL_NEW(line_of, labels, arena, error);
    /* Where the count itself is wrong, that is the fault to name. */
    for (size_t r = 0; r < count && count == labels; r++) {
        const point_row point = rows[r];
        if (point.label >= labels)
            return BL_REFUSE(error, "%s:%zu: this label is too large for %zu points", file,
                             point.line, count);
        if (line_of[point.label])
            return BL_REFUSE(error, "%s:%zu: this label is already on line %zu", file, point.line,
                             line_of[point.label]);
        line_of[point.label] = point.line;
        i[point.label] = point.i;
        q[point.label] = point.q;
    }
    BL_TRY_AT(bl_constellation_create(i, q, count, arena, out, error), error, "%s", file);
    return BL_OK;
}

bl_status bl_constellation_read_csv(bl_text *text, bl_arena *arena, const bl_constellation **out,
                                    bl_error *error)
{
    bl_row row;
    if (!bl_text_next_row(text, &row))
        return BL_REFUSE(error, "%s: the file is empty", text->name);
    if (row.count != 3 || strcasecmp(row.fields[0], "label") != 0 ||
        strcasecmp(row.fields[1], "i") != 0 || strcasecmp(row.fields[2], "q") != 0)
        return BL_REFUSE_AT(text, error, "expected the header label,i,q");
    point_row *rows = NULL;
    size_t count = 0;
    while (bl_text_next_row(text, &row)) {
        if (count == BL_MAX_POINTS)
            return BL_REFUSE_AT(text, error, "more than %zu points", BL_MAX_POINTS);
        BL_GROW(rows, count, arena, error);
        BL_TRY(read_point(text, &row, &rows[count++], error));
    }
    return put_in_label_order(text->name, rows, count, arena, out, error);
}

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
