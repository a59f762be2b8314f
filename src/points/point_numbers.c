#include "points/point_numbers.h"

#include "points/constellation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 128 };

/* Room for a column of each bit, beside the coordinates and an index. */
#define MOST_NUMBERS (BL_MAX_POINTS * (BL_MAX_LABEL_BITS + 4))

static bool is_imaginary(const char *field)
{
    return strpbrk(field, "ijIJ") && !strpbrk(field, "nN");
}

/* bi, jb or b*i, with or without a sign. */
static bool parse_imaginary(const char *text, double *value)
{
    char digits[LONGEST_NUMBER + 1];
    size_t used = 0, units = 0;
    for (; *text; text++) {
        units += strchr("ijIJ", *text) != NULL;
        if (!strchr("ijIJ*", *text))
            digits[used++] = *text;
    }
    digits[used] = '\0';
    if (digits[strspn(digits, "+-")] == '\0')
        memcpy(digits + used, "1", 2);
    return units == 1 && bl_parse_real(digits + bl_starts_with(digits, "+-"), value);
}

static bool parse_number(char *text, bl_number *out)
{
    *out = (bl_number){.is_complex = is_imaginary(text)};
    if (bl_starts_with(text, "0x")) {
        char *end;
        out->re = (double)strtoul(text, &end, 16);
        return *end == '\0';
    }
    text += bl_starts_with(text, "0b") ? 2 : strspn(text, "wW");
    if (!out->is_complex)
        return bl_parse_real(text, &out->re);
    char *sign = text + 1;
    while (*sign && !(strchr("+-", *sign) && !strchr("eE", sign[-1])))
        sign++;
    if (!parse_imaginary(*sign ? sign : text, &out->im))
        return false;
    const char kept = *sign;
    *sign = '\0';
    const bool is_real = !kept || bl_parse_real(text, &out->re);
    *sign = kept;
    return is_real;
}

static bool is_pure_imaginary(const char *field)
{
    double ignored;
    return is_imaginary(field) && strlen(field) < LONGEST_NUMBER &&
           parse_imaginary(field, &ignored);
}

/* In a MATLAB list, "1 -2j" is two numbers. It is one in a cell or a row that has no other
 * imaginary part, and in what numpy prints. */
static bool may_part_at_blanks(const bl_row *row)
{
    size_t imaginary = 0, as_numpy = 0;
    for (size_t f = 0; f < row->count; f++) {
        if (f > 0 && row->starts_cell[f])
            return false;
        imaginary += is_imaginary(row->fields[f]);
        as_numpy += strchr(row->fields[f], '.') && strchr(row->fields[f], 'j');
    }
    return imaginary > 1 && as_numpy < imaginary;
}

/* Takes one number from field *at on: "0.3 + 0.2i" and "- 0.3" have been split at their blanks. */
static bl_status take_number(const bl_text *text, const bl_row *row, bool may_part, size_t *at,
                             bl_number *out, bl_error *error)
{
    char joined[LONGEST_NUMBER] = "";
    for (bool goes_on = true; goes_on;) {
        const size_t used = strlen(joined);
        if ((size_t)snprintf(joined + used, sizeof joined - used, "%s", row->fields[(*at)++]) >=
            sizeof joined - used)
            return BL_REFUSE_AT(text, error, "a number has over %d characters", LONGEST_NUMBER - 1);
        if (*at == row->count || row->starts_cell[*at])
            break;
        const char *const next = row->fields[*at], last = joined[strlen(joined) - 1];
        const bool is_sign = strchr("+-", next[0]) != NULL;
        const char *const after =
            is_sign && !next[1] && *at + 1 < row->count ? row->fields[*at + 1] : next;
        const bool may_join = is_sign && !is_imaginary(joined) && is_pure_imaginary(after);
        if (may_join && next[1] && may_part)
            return BL_REFUSE_AT(
                text, error,
                "'%.40s %.40s' may be one number or two; put commas between the points", joined,
                next);
        goes_on = strchr("+-", last) || may_join;
    }
    return parse_number(joined, out)
               ? BL_OK
               : BL_REFUSE_AT(text, error, "'%.40s' is not a finite number", joined);
}

bl_status bl_grid_read(bl_text *text, bl_arena *arena, bl_number_grid *grid, bl_error *error)
{
    bl_row row;
    for (*grid = (bl_number_grid){.file = text->name}; bl_text_next_row(text, &row); grid->rows++) {
        const size_t first = grid->count;
        const bool may_part = may_part_at_blanks(&row);
        if (grid->rows == BL_MAX_POINTS)
            return BL_REFUSE_AT(text, error, "more than %zu points", BL_MAX_POINTS);
        for (size_t at = 0; at < row.count; grid->count++) {
            if (grid->count == MOST_NUMBERS)
                return BL_REFUSE_AT(text, error, "more than %zu numbers", MOST_NUMBERS);
            BL_GROW(grid->numbers, grid->count, arena, error);
            bl_number *const number = &grid->numbers[grid->count];
            BL_TRY(take_number(text, &row, may_part, &at, number, error));
            number->line = text->line;
            number->starts_row = grid->count == first;
            grid->is_complex |= number->is_complex;
            grid->is_matlab |= strchr(row.fields[at - 1], 'i') != NULL;
        }
        if (grid->rows == 0)
            grid->columns = grid->count;
        grid->is_ragged |= grid->count - first != grid->columns;
    }
    return grid->count ? BL_OK : BL_REFUSE(error, "%s: the file is empty of numbers", text->name);
}

static size_t complex_among(const bl_number *numbers, size_t count)
{
    size_t found = 0;
    for (size_t n = 0; n < count; n++)
        found += numbers[n].is_complex;
    return found;
}

/* A row of a table has one complex number, or one level after a label or its bits. */
static bool is_list(const bl_number_grid *grid, const bl_variable *variable, bool is_axis)
{
    if (grid->rows == 1 || (variable->is_vector && grid->is_complex))
        return is_axis || grid->is_complex;
    if (!variable->is_flat)
        return false;
    if (is_axis)
        return grid->columns > 2 &&
               (grid->is_ragged || grid->columns != bl_bits_for(grid->rows) + 1);
    return complex_among(grid->numbers, grid->columns) >= 2 &&
           (grid->is_ragged || !grid->is_matlab);
}

/* Two rows, of which one is the points and the other their labels. */
static bl_status pair_rows(bl_number_grid *grid, bl_arena *arena, bl_error *error)
{
    const size_t count = grid->columns;
    const bl_number *const first = grid->numbers, *const second = first + count;
    const size_t above = complex_among(first, count), below = complex_among(second, count);
    if (BL_MIN(above, below) > 0 || BL_MAX(above, below) < 2)
        return BL_OK;
    BL_NEW(grid->numbers, grid->count, arena, error);
    for (size_t n = 0; n < count; n++) {
        grid->numbers[2 * n] = above ? second[n] : first[n];
        grid->numbers[2 * n + 1] = above ? first[n] : second[n];
    }
    grid->rows = count;
    grid->columns = 2;
    return BL_OK;
}

static bl_status refuse_ragged(const bl_number_grid *grid, bl_error *error)
{
    size_t first = 0, length = grid->columns;
    while (length == grid->columns) {
        first += length;
        length = 1;
        while (first + length < grid->count && !grid->numbers[first + length].starts_row)
            length++;
    }
    return BL_REFUSE(error, "%s:%zu: expected %zu fields, as on line %zu, but found %zu",
                     grid->file, grid->numbers[first].line, grid->columns, grid->numbers[0].line,
                     length);
}

bl_status bl_grid_arrange(bl_number_grid *grid, const bl_variable *variable, bool is_axis,
                          bl_arena *arena, bl_error *error)
{
    if (is_list(grid, variable, is_axis)) {
        grid->rows = grid->count;
        grid->columns = 1;
    } else if (grid->is_ragged) {
        return refuse_ragged(grid, error);
    } else if (grid->rows == 2) {
        BL_TRY(pair_rows(grid, arena, error));
    }
    return grid->rows <= BL_MAX_POINTS
               ? BL_OK
               : BL_REFUSE(error, "%s: more than %zu points", grid->file, BL_MAX_POINTS);
}

bool bl_grid_counts_rows(const bl_number_grid *grid, size_t column)
{
    const double first = bl_grid_at(grid, 0, column)->re;
    for (size_t r = 0; r < grid->rows; r++)
        if (bl_grid_at(grid, r, column)->re != first + (double)r)
            return false;
    return first == 0 || first == 1;
}
