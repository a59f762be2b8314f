#include "modem/constellation_file.h"

#include "modem/point_table.h"

#include <math.h>
#include <stdint.h>

bl_names bl_symmetry_names(void)
{
    static const char *const names[] = {"auto", "none", "quadrant", "axis"};
    return BL_NAMES(names);
}

/* SIZE_MAX unless all its digits are 0 or 1. */
static size_t as_binary(double digits)
{
    size_t value = 0;
    for (uint64_t rest = (uint64_t)digits, bit = 1; rest > 0; rest /= 10, bit *= 2) {
        if (rest % 10 > 1)
            return SIZE_MAX;
        value |= rest % 10 * bit;
    }
    return value;
}

/* Above two points, no set of labels is valid both in binary and in decimal. Decimal ones may count
 * from 1. */
static bl_status put_in_label_order(const char *file, const bl_point_table *table, double *i,
                                    double *q, bl_arena *arena, bl_error *error)
{
    const bl_point_row *const rows = table->rows;
    const bool has_labels = !isnan(rows[0].label);
    size_t binary = 0, *line_of;
    double least = HUGE_VAL;
    for (size_t r = 0; r < table->count && has_labels; r++) {
        if (rows[r].label < 0 || rows[r].label > 2e15 || rows[r].label != floor(rows[r].label))
            return BL_REFUSE(error,
                             "%s:%zu: the label %.15g is not a whole number of up to 16 digits",
                             file, rows[r].line, rows[r].label);
        binary += as_binary(rows[r].label) != SIZE_MAX;
        least = fmin(least, rows[r].label);
    }
    const bool is_binary = 4 * binary >= 3 * table->count;
    BL_NEW(line_of, table->count, arena, error);
    for (size_t r = 0; r < table->count; r++) {
        const size_t label = !has_labels ? r
                             : is_binary ? as_binary(rows[r].label)
                                         : (size_t)rows[r].label - (least == 1);
        if (label >= table->count)
            return BL_REFUSE(error, "%s:%zu: %.15g is not a %s label for %zu points", file,
                             rows[r].line, rows[r].label, is_binary ? "binary" : "decimal",
                             table->count);
        if (line_of[label])
            return BL_REFUSE(error, "%s:%zu: this label is already on line %zu", file, rows[r].line,
                             line_of[label]);
        line_of[label] = rows[r].line;
        i[label] = rows[r].i;
        q[label] = rows[r].q;
    }
    return BL_OK;
}

static bool is_sorted(const double *levels, size_t count)
{
    size_t rises = 0, falls = 0;
    for (size_t n = 1; n < count; n++) {
        rises += levels[n] > levels[n - 1];
        falls += levels[n] < levels[n - 1];
    }
    return rises == 0 || falls == 0;
}

/* `levels` are by label or, if sorted and without labels, by position. Positive ones get a first
 * bit for the sign. */
static bl_status from_axis(const bl_point_table *table, const double *levels, bool is_half,
                           bl_arena *arena, const bl_constellation **out, bl_error *error)
{
    const size_t count = table->count, side = count << is_half;
    const bool by_position = isnan(table->rows[0].label) && is_sorted(levels, count);
    double *ranked;
    BL_NEW(ranked, side, arena, error);
    for (size_t rank = 0; rank < count; rank++) {
        ranked[rank] = levels[!by_position                    ? bl_gray(rank)
                              : levels[0] < levels[count - 1] ? count - 1 - rank
                                                              : rank];
        if (is_half)
            ranked[side - 1 - rank] = -ranked[rank];
    }
    return bl_constellation_from_levels(ranked, bl_bits_for(side), arena, out, error);
}

static bl_status check_size(const char *file, const bl_point_table *table, size_t size,
                            bl_error *error)
{
    if (size >= 2 && size <= BL_MAX_POINTS && (size & (size - 1)) == 0)
        return BL_OK;
    bl_error_set(error, "%s: %zu points: their number must be a power of two from 2 to %zu", file,
                 size, BL_MAX_POINTS);
    const bl_error cause = *error;
    return table->title_line ? BL_REFUSE(error, "%s (line %zu was taken for a title)",
                                         cause.message, table->title_line)
                             : BL_BAD_INPUT;
}

bl_status bl_constellation_read(bl_text *text, bl_symmetry symmetry, bl_arena *arena,
                                const bl_constellation **out, bl_error *error)
{
    const char *const file = text->name;
    bl_point_table table;
    BL_TRY(bl_point_table_read(text, symmetry == BL_SYMMETRY_AXIS, arena, &table, error));
    const size_t count = table.count;
    size_t negative = 0, zero = 0;
    for (const bl_point_row *row = table.rows; row < table.rows + count; row++) {
        negative += row->i < 0 || row->q < 0;
        zero += row->i == 0 && row->q == 0;
    }
    const size_t side = negative ? count : 2 * count;
    const size_t size = symmetry == BL_SYMMETRY_AXIS       ? side * side
                        : symmetry == BL_SYMMETRY_QUADRANT ? 4 * count
                                                           : count;
    BL_TRY(check_size(file, &table, size, error));
    double *i, *q;
    BL_NEW(i, size, arena, error);
    BL_NEW(q, size, arena, error);
    BL_TRY(put_in_label_order(file, &table, i, q, arena, error));
    if (symmetry == BL_SYMMETRY_AUTO && negative == 0 && zero < count)
        return BL_REFUSE(error,
                         "%s: all points lie in one quadrant; give the symmetry quadrant, or none "
                         "if they are meant so",
                         file);
    if (symmetry == BL_SYMMETRY_QUADRANT && 2 * negative > count)
        return BL_REFUSE(
            error,
            "%s: most points lie outside the first quadrant, so its symmetry is not quadrant",
            file);
    for (size_t image = 1; image < 4 && symmetry == BL_SYMMETRY_QUADRANT;
         image++) { /* as nuc2d does */
        for (size_t k = 0; k < count; k++) {
            i[image * count + k] = image & 2 ? -i[k] : i[k];
            q[image * count + k] = image & 1 ? -q[k] : q[k];
        }
    }
    BL_TRY_AT(symmetry == BL_SYMMETRY_AXIS ? from_axis(&table, i, negative == 0, arena, out, error)
                                           : bl_constellation_create(i, q, size, arena, out, error),
              error, "%s", file);
    return BL_OK;
}
