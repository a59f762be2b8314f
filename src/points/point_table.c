#include "points/point_table.h"

#include "points/constellation.h"
#include "points/point_columns.h"

#include <math.h>
#include <string.h>

#define NO_COLUMN SIZE_MAX

typedef struct {
    bl_number_grid grid;
    bl_point_columns columns;
    size_t of[BL_POINT_ROLES]; /* the last column with each role */
    size_t bits;               /* columns of one bit */
    size_t line;               /* of the header, or else of the first row */
} table_reader;

#define REFUSE_COLUMNS(l, error, ...) BL_REFUSE_ON((l)->grid.file, (l)->line, error, __VA_ARGS__)

size_t bl_label_as_binary(double digits)
{
    size_t value = 0;
    if (digits < 0 || digits > 2e15)
        return SIZE_MAX;
    for (uint64_t rest = (uint64_t)digits, bit = 1; rest > 0; rest /= 10, bit *= 2) {
        if (rest % 10 > 1)
            return SIZE_MAX;
        value |= rest % 10 * bit;
    }
    return value;
}

static bool has(const table_reader *l, bl_point_role role)
{
    return l->of[role] != NO_COLUMN;
}

static bool is_uniform(const bl_number_grid *grid, size_t column)
{
    const double first = bl_grid_at(grid, 0, column)->re;
    for (size_t r = 1; r < grid->rows; r++)
        if (fabs(bl_grid_at(grid, r, column)->re - first) > 1e-6 * first)
            return false;
    return first > 0;
}

/* One may be binary and the other decimal. */
static bool have_same_labels(const bl_number_grid *grid, size_t first, size_t second)
{
    for (size_t r = 0; r < grid->rows; r++) {
        const double a = bl_grid_at(grid, r, first)->re, b = bl_grid_at(grid, r, second)->re;
        if (a != b && (double)bl_label_as_binary(a) != b && (double)bl_label_as_binary(b) != a)
            return false;
    }
    return true;
}

static bl_status check_column(const table_reader *l, size_t c, bl_error *error)
{
    const bl_point_column *const column = &l->columns.at[c];
    const bl_point_role role = column->role;
    const size_t earlier = l->of[role];
    if (role == BL_POINT_DIMENSION)
        return REFUSE_COLUMNS(l, error,
                              "the column %s is a further dimension; points have only i and q",
                              column->name);
    if (role == BL_POINT_PROBABILITY && !is_uniform(&l->grid, c))
        return REFUSE_COLUMNS(l, error,
                              "the column %s gives unequal probabilities, but all points are sent "
                              "equally often",
                              column->name);
    if (role == BL_POINT_POWER || role == BL_POINT_UNNAMED)
        return REFUSE_COLUMNS(l, error,
                              "the column %s is no coordinate; give the point_columns, "
                              "with skip for it",
                              column->name);
    if (role == BL_POINT_ANGLE && !bl_unit_suits(column->unit, BL_AS_RADIANS))
        return REFUSE_COLUMNS(l, error,
                              "the polar column %s has no unit; name it angle_deg or angle_rad, in "
                              "the header or the point_columns",
                              column->name);
    if (role != BL_POINT_ANGLE && role != BL_POINT_RADIUS &&
        !bl_unit_suits(column->unit, BL_AS_PLAIN))
        return REFUSE_COLUMNS(l, error, "the column %s must be linear", column->name);
    if (role == BL_POINT_RADIUS && !bl_unit_suits(column->unit, BL_AS_AMPLITUDE))
        return REFUSE_COLUMNS(l, error, "the unit of %s must be %s", column->name,
                              bl_units_of(BL_AS_AMPLITUDE));
    if (earlier == NO_COLUMN || role == BL_POINT_SKIPPED || role == BL_POINT_BIT)
        return BL_OK;
    const bool names_rows =
        role == BL_POINT_LABEL || role == BL_POINT_SYMBOL || role == BL_POINT_INDEX;
    if (names_rows &&
        (bl_grid_counts_rows(&l->grid, earlier) || have_same_labels(&l->grid, earlier, c)))
        return BL_OK;
    return REFUSE_COLUMNS(l, error,
                          "%s and %s mean the same; give the point_columns, such as label,i,q",
                          l->columns.at[earlier].name, column->name);
}

/* Leaves the roles I, with Q or not; or RADIUS and ANGLE. Beside I and Q, the others only repeat.
 */
static bl_status settle_coordinates(table_reader *l, bool is_axis, bl_error *error)
{
    size_t *const of = l->of;
    const bool is_polar = has(l, BL_POINT_RADIUS) && has(l, BL_POINT_ANGLE) && !has(l, BL_POINT_I);
    if (!has(l, BL_POINT_I) && !is_polar) {
        const bl_point_role level =
            is_axis && has(l, BL_POINT_RADIUS) ? BL_POINT_RADIUS : BL_POINT_VALUE;
        of[BL_POINT_I] = of[level];
        of[level] = NO_COLUMN;
    }
    if (has(l, BL_POINT_VALUE) && !bl_grid_counts_rows(&l->grid, of[BL_POINT_VALUE]))
        return REFUSE_COLUMNS(l, error,
                              "the column %s is neither a coordinate nor an index; give "
                              "the point_columns",
                              l->columns.at[of[BL_POINT_VALUE]].name);
    if (is_axis &&
        (l->grid.is_complex || has(l, BL_POINT_Q) || has(l, BL_POINT_ANGLE) || !has(l, BL_POINT_I)))
        return BL_REFUSE(error, "%s: the symmetry axis takes one real level a line", l->grid.file);
    if (!is_polar && !has(l, BL_POINT_I))
        return REFUSE_COLUMNS(l, error, "expected the columns i and q, or radius and angle_deg");
    if (!is_axis && !is_polar && !l->grid.is_complex && !has(l, BL_POINT_Q))
        return BL_REFUSE(error,
                         "%s: there is no column q; if these are the levels of square QAM, give "
                         "the symmetry axis",
                         l->grid.file);
    return BL_OK;
}

static bl_status find_roles(table_reader *l, bool is_axis, bl_error *error)
{
    for (size_t role = 0; role < BL_POINT_ROLES; role++)
        l->of[role] = NO_COLUMN;
    for (size_t c = 0; c < l->grid.columns; c++) {
        BL_TRY(check_column(l, c, error));
        l->of[l->columns.at[c].role] = c;
        l->bits += l->columns.at[c].role == BL_POINT_BIT;
    }
    if (l->bits > BL_MAX_LABEL_BITS)
        return REFUSE_COLUMNS(l, error, "more than %zu columns of bits", BL_MAX_LABEL_BITS);
    return settle_coordinates(l, is_axis, error);
}

static size_t label_column(const table_reader *l)
{
    return has(l, BL_POINT_LABEL)    ? l->of[BL_POINT_LABEL]
           : has(l, BL_POINT_SYMBOL) ? l->of[BL_POINT_SYMBOL]
                                     : l->of[BL_POINT_INDEX];
}

static bl_status append_bit(const char *file, const bl_number *bit, double *label, bl_error *error)
{
    if (bit->is_complex || (bit->re != 0 && bit->re != 1))
        return BL_REFUSE(error, "%s:%zu: %.15g is not a bit", file, bit->line, bit->re);
    *label = 10 * *label + bit->re;
    return BL_OK;
}

static double value_of(const table_reader *l, size_t row, bl_point_role role, bl_scale scale)
{
    return bl_convert(bl_grid_at(&l->grid, row, l->of[role])->re, l->columns.at[l->of[role]].unit,
                      scale);
}

static bl_status read_row(const table_reader *l, size_t r, bl_point_row *row, bl_error *error)
{
    const bl_number *const cells = bl_grid_at(&l->grid, r, 0);
    const char *const file = l->grid.file;
    *row = (bl_point_row){.line = cells[0].line};
    for (size_t c = 0; c < l->grid.columns; c++) {
        const bl_point_role role = l->columns.at[c].role;
        if (cells[c].is_complex && role != BL_POINT_SKIPPED &&
            (c != l->of[BL_POINT_I] || has(l, BL_POINT_Q)))
            return BL_REFUSE(error, "%s:%zu: field %zu must not be complex", file, row->line,
                             c + 1);
        if (role == BL_POINT_BIT)
            BL_TRY(append_bit(file, &cells[c], &row->label, error));
    }
    if (l->bits == 0)
        row->label = label_column(l) == NO_COLUMN ? (double)NAN : cells[label_column(l)].re;
    if (has(l, BL_POINT_I)) {
        row->i = value_of(l, r, BL_POINT_I, BL_AS_AMPLITUDE);
        row->q = has(l, BL_POINT_Q) ? value_of(l, r, BL_POINT_Q, BL_AS_PLAIN)
                                    : cells[l->of[BL_POINT_I]].im;
    } else {
        const double radius = value_of(l, r, BL_POINT_RADIUS, BL_AS_AMPLITUDE);
        const double angle = value_of(l, r, BL_POINT_ANGLE, BL_AS_RADIANS);
        /* A point on an axis must not stray into the next quadrant by rounding. */
        row->i = fabs(cos(angle)) < 1e-15 ? 0 : radius * cos(angle);
        row->q = fabs(sin(angle)) < 1e-15 ? 0 : radius * sin(angle);
    }
    return isfinite(row->i) && isfinite(row->q)
               ? BL_OK
               : BL_REFUSE(error, "%s:%zu: the point is out of range", file, row->line);
}

/* Where every line is like 0,3+1j, its comma follows a label and is not decimal. */
static void part_labels(char *rows)
{
    for (const char *at = rows; *at; at += strspn(at, "\r\n")) {
        at += strspn(at, "0123456789");
        if (*at != ',' || strspn(at + 1, "0123456789+-ij() ") < strcspn(at + 1, "\r\n"))
            return;
        at += strcspn(at, "\r\n");
    }
    if (strpbrk(rows, "ij"))
        for (char *comma = strchr(rows, ','); comma; comma = strchr(comma, ','))
            *comma = '\t';
}

bl_status bl_point_table_read(bl_variable *variable, bool is_axis, const char *names,
                              bl_arena *arena, bl_point_table *table, bl_error *error)
{
    bl_text *const text = &variable->text;
    bl_header header;
    table_reader l = {0};
    BL_TRY(bl_text_read_header(text, 0, &header, error));
    const bool is_bare = text->rest[strspn(text->rest, "0123456789+-,\r\n")] == '\0';
    part_labels(text->rest);
    BL_TRY(bl_grid_read(text, arena, &l.grid, error));
    BL_TRY(bl_grid_arrange(&l.grid, variable, is_axis, arena, error));
    if (is_axis && is_bare && !names && l.grid.columns == 2 && !header.has_index &&
        (header.count != 2 || header.is_comment))
        return BL_REFUSE(error,
                         "%s: its commas may be decimal, or follow labels; write decimal points, "
                         "or the header label,level",
                         text->name);
    BL_TRY(names ? bl_point_columns_given(names, &l.grid, &header, &l.columns, error)
                 : bl_point_columns_found(&header, &l.grid, is_axis, &l.columns, error));
    l.line = l.columns.line ? l.columns.line : l.grid.numbers[0].line;
    BL_TRY(find_roles(&l, is_axis, error));

    *table = (bl_point_table){.count = l.grid.rows,
                              .label_file = text->name,
                              .title_line = l.columns.line || header.is_comment ? 0 : header.line,
                              .is_guessed = l.columns.is_guessed,
                              .is_complex = l.grid.is_complex,
                              .is_numbered = l.bits == 0 && !has(&l, BL_POINT_LABEL) &&
                                             label_column(&l) != NO_COLUMN &&
                                             bl_grid_counts_rows(&l.grid, label_column(&l))};
    BL_NEW(table->rows, table->count, arena, error);
    for (size_t r = 0; r < table->count; r++) {
        BL_TRY(read_row(&l, r, &table->rows[r], error));
        /* Among small numbers, thousands could only be the scale. */
        if (fmax(fabs(table->rows[r].i), fabs(table->rows[r].q)) >= 100)
            BL_TRY(bl_text_check_thousands(text, error));
    }
    return BL_OK;
}

bl_status bl_point_table_add_labels(bl_point_table *table, bl_variable *labels, bl_arena *arena,
                                    bl_error *error)
{
    const char *const file = labels->text.name;
    const size_t bits = bl_bits_for(table->count);
    bl_header title;
    bl_number_grid grid;
    if (!isnan(table->rows[0].label) && !table->is_numbered)
        return BL_REFUSE(error, "%s: these are labels for points that have their own", file);
    BL_TRY(bl_variable_check(labels, BL_TAKES_PLAIN, error));
    BL_TRY(bl_text_read_matrix_header(&labels->text, 0, &title, error));
    BL_TRY(bl_grid_read(&labels->text, arena, &grid, error));
    const bool is_vector = grid.count == table->count &&
                           (grid.rows == 1 || grid.rows == grid.count || labels->is_flat);
    const bool has_bits = !grid.is_ragged && grid.rows == table->count && grid.columns == bits;
    if (grid.is_complex || (!is_vector && !has_bits))
        return BL_REFUSE(error,
                         "%s:%zu: expected %zu labels, as a list or as rows of %zu bits, but found "
                         "%zu %snumbers in %zu rows",
                         file, grid.numbers[0].line, table->count, bits, grid.count,
                         grid.is_complex ? "complex " : "", grid.rows);
    for (size_t r = 0; r < table->count; r++) {
        table->rows[r].label = is_vector ? grid.numbers[r].re : 0;
        if (!is_vector)
            for (size_t b = 0; b < bits; b++)
                BL_TRY(append_bit(file, bl_grid_at(&grid, r, b), &table->rows[r].label, error));
        table->rows[r].line = grid.numbers[is_vector ? r : r * bits].line;
    }
    table->label_file = file;
    table->is_numbered = false;
    return BL_OK;
}
