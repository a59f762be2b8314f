#include "points/constellation_file.h"

#include "points/point_columns.h"
#include "points/point_table.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

const bl_names bl_symmetry_names = BL_NAME_LIST("auto", "none", "quadrant", "axis");
const bl_names bl_quadrant_order_names = BL_NAME_LIST("dvb", "atsc3");
const bl_names bl_level_order_names = BL_NAME_LIST("auto", "label", "position");

/* The one variable that is named as labels, or the second of two lists that have no names. */
static bl_variable *find_labels(const bl_document *document)
{
    bl_variable *const all = document->variables, *found = NULL;
    if (document->count == 2 && strcmp(all[1].name, "2") == 0 && !document->chosen)
        return &all[1];
    if (document->count > 1)
        for (bl_variable *own = all; own < all + document->count; own++) {
            if (own == document->chosen || bl_point_role_of(own->name) != BL_POINT_LABEL)
                continue;
            if (found)
                return NULL;
            found = own;
        }
    return found;
}

/* Several variables may be the columns of one table, such as I and Q. */
static bl_status find_points(const bl_document *document, const bl_variable *labels,
                             bl_arena *arena, bl_variable *points, bl_error *error)
{
    bl_variable *const all = document->variables;
    if (document->chosen || document->count - (labels != NULL) == 1) {
        const size_t only = labels && labels == all ? 1 : 0;
        *points = document->chosen ? *document->chosen : all[only];
        return bl_variable_check(points, BL_TAKES_FACTOR, error);
    }
    for (const bl_variable *own = all; own < all + document->count; own++) {
        if (own != labels && bl_point_role_of(own->name) >= BL_POINT_UNNAMED) {
            bl_document_ask(document, error);
            bl_append(error->message, sizeof error->message, ", ",
                      "and any labels with point_labels");
            return BL_BAD_INPUT;
        }
    }
    *points = (bl_variable){0};
    return bl_document_join(document, labels, arena, &points->text, error);
}

/* With one array chosen, others that are named as labels must not be passed over in silence. */
static bl_status check_unused_labels(const bl_document *document, bl_error *error)
{
    if (document->chosen)
        for (size_t v = 0; v < document->count; v++) {
            const bl_variable *const own = &document->variables[v];
            if (own != document->chosen && bl_point_role_of(own->name) == BL_POINT_LABEL)
                return BL_REFUSE(
                    error,
                    "%s: several arrays may be the labels; give the point_labels %s:%s, or none",
                    document->path, document->path, own->name);
        }
    return BL_OK;
}

static bl_status read_table(const bl_document *document, const bl_points_options *options,
                            bl_arena *arena, bl_point_table *table, bl_error *error)
{
    bl_variable points, *labels = find_labels(document);
    bl_document label_file;
    if (!labels && !options->labels)
        BL_TRY(check_unused_labels(document, error));
    BL_TRY(find_points(document, labels, arena, &points, error));
    BL_TRY(bl_point_table_read(&points, options->symmetry == BL_SYMMETRY_AXIS, options->columns,
                               arena, table, error));
    if (options->labels && strcmp(options->labels, "none") == 0)
        return BL_OK;
    if (options->labels) {
        BL_TRY(bl_document_read(options->labels, BL_MAX_CONSTELLATION_BYTES, arena, &label_file,
                                error));
        BL_TRY(bl_document_one(&label_file, BL_TAKES_PLAIN, &labels, error));
    }
    return labels ? bl_point_table_add_labels(table, labels, arena, error) : BL_OK;
}

/* Above two points, no set of labels is valid both in binary and in decimal. Decimal ones may count
 * from 1. */
static bl_status put_in_label_order(const bl_point_table *table, double *i, double *q,
                                    bl_arena *arena, bl_error *error)
{
    const char *const file = table->label_file;
    const bl_point_row *const rows = table->rows;
    const bool has_labels = !isnan(rows[0].label);
    size_t binary = 0, *line_of;
    double least = HUGE_VAL;
    if (has_labels)
        for (size_t r = 0; r < table->count; r++) {
            if (rows[r].label < 0 || rows[r].label > 2e15 || rows[r].label != floor(rows[r].label))
                return BL_REFUSE(
                    error, "%s:%zu: the label %.15g is not a whole number of up to 16 digits%s",
                    file, rows[r].line, rows[r].label,
                    table->is_guessed ? "; if the labels are elsewhere, give the point_columns"
                                      : "");
            binary += bl_label_as_binary(rows[r].label) != SIZE_MAX;
            least = fmin(least, rows[r].label);
        }
    const bool is_binary = 4 * binary >= 3 * table->count;
    BL_NEW(line_of, table->count, arena, error);
    for (size_t r = 0; r < table->count; r++) {
        const size_t label = !has_labels ? r
                             : is_binary ? bl_label_as_binary(rows[r].label)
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

/* How far the levels turn back, when they are taken as they are or in the order of Gray labels. It
 * is 0 if they only rise or only fall. */
static double disorder_of(const double *levels, size_t count, bool is_by_label)
{
    double rise = 0, fall = 0;
    for (size_t n = 1; n < count; n++) {
        const double step =
            is_by_label ? levels[bl_gray(n)] - levels[bl_gray(n - 1)] : levels[n] - levels[n - 1];
        rise += fmax(step, 0);
        fall += fmax(-step, 0);
    }
    return fmin(rise, fall);
}

/* Designed levels come in clusters, within which they are in no order. So levels that are not
 * sorted are by label only if that is far better in order, and by more than a cluster's width. */
static bl_status find_level_order(const char *file, const bl_point_table *table,
                                  const double *levels, bl_level_order *order, bl_error *error)
{
    const size_t count = table->count;
    const bool has_index = !isnan(table->rows[0].label);
    if (has_index && !table->is_numbered && *order == BL_LEVELS_BY_POSITION)
        return BL_REFUSE(error, "%s: its levels have labels, so their level_order is not position",
                         file);
    if (*order != BL_LEVELS_AUTO)
        return BL_OK;
    double least = levels[0], most = levels[0];
    for (size_t n = 1; n < count; n++) {
        least = fmin(least, levels[n]);
        most = fmax(most, levels[n]);
    }
    const double as_listed = disorder_of(levels, count, false);
    const bool suits_labels =
        as_listed > (most - least) / 10 && as_listed > 4 * disorder_of(levels, count, true);
    if (suits_labels || (has_index && (!table->is_numbered || count <= 2)))
        *order = BL_LEVELS_BY_LABEL;
    else if (as_listed == 0 && !has_index)
        *order = BL_LEVELS_BY_POSITION;
    else
        return BL_REFUSE(
            error,
            "%s: its levels may be listed along the axis, or by their labels; give the "
            "level_order position or label",
            file);
    return BL_OK;
}

/* Positive levels get a first bit for the sign. */
static bl_status from_axis(const double *levels, size_t count, bool by_position, bool is_half,
                           bl_arena *arena, const bl_constellation **out, bl_error *error)
{
    const size_t side = count << is_half;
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
    if (table->title_line)
        bl_append(error->message, sizeof error->message, " ", "(line %zu was taken for a title)",
                  table->title_line);
    return BL_BAD_INPUT;
}

typedef struct {
    size_t outside; /* the first quadrant */
    size_t zero, left, right, upper;
} census;

static census count_points(const bl_point_table *table)
{
    census found = {0};
    for (const bl_point_row *row = table->rows; row < table->rows + table->count; row++) {
        found.outside += row->i < 0 || row->q < 0;
        found.zero += row->i == 0 && row->q == 0;
        found.left += row->i < 0;
        found.right += row->i > 0;
        found.upper += row->q > 0;
    }
    return found;
}

/* Points that lie to one side are most likely a part of the whole, or not I and Q at all. */
static bl_status check_spread(const char *file, const bl_point_table *table, bl_symmetry symmetry,
                              const census *found, bl_error *error)
{
    const size_t count = table->count;
    if (symmetry == BL_SYMMETRY_AUTO && found->outside == 0 && found->zero < count)
        return BL_REFUSE(error,
                         "%s: all points lie in one quadrant; give the symmetry quadrant, or none "
                         "if they are meant so%s",
                         file,
                         table->is_guessed && !table->is_complex
                             ? ", or the point_columns if they are polar"
                             : "");
    if (symmetry == BL_SYMMETRY_AUTO && table->is_guessed && !table->is_complex &&
        ((found->left == 0 && found->right > 0) || found->upper == count))
        return BL_REFUSE(error,
                         "%s: a column is never negative, like a radius or a probability; give the "
                         "point_columns, such as radius,angle_deg or i,q",
                         file);
    if (symmetry == BL_SYMMETRY_QUADRANT && 2 * found->outside > count)
        return BL_REFUSE(
            error,
            "%s: most points lie outside the first quadrant, so its symmetry is not quadrant",
            file);
    if (symmetry == BL_SYMMETRY_AXIS && found->left == count)
        return BL_REFUSE(error, "%s: all levels are negative; list the positive ones, or all",
                         file);
    return BL_OK;
}

bl_status bl_constellation_read(const bl_document *document, const bl_points_options *options,
                                bl_arena *arena, const bl_constellation **out, bl_error *error)
{
    const char *const file = document->path;
    const bl_symmetry symmetry = options->symmetry;
    bl_point_table table;
    BL_TRY(read_table(document, options, arena, &table, error));
    const census found = count_points(&table);
    const size_t count = table.count, side = found.outside ? count : 2 * count;
    const size_t size = symmetry == BL_SYMMETRY_AXIS       ? side * side
                        : symmetry == BL_SYMMETRY_QUADRANT ? 4 * count
                                                           : count;
    BL_TRY(check_size(file, &table, size, error));
    double *i, *q;
    BL_NEW(i, size, arena, error);
    BL_NEW(q, size, arena, error);
    BL_TRY(put_in_label_order(&table, i, q, arena, error));
    BL_TRY(check_spread(file, &table, symmetry, &found, error));
    const bool is_part = symmetry == BL_SYMMETRY_AXIS || symmetry == BL_SYMMETRY_QUADRANT;
    const bool exchanges = is_part && options->quadrant_order == BL_SIGNS_OF_ATSC3;
    if (symmetry == BL_SYMMETRY_AXIS) {
        bl_level_order order = options->level_order;
        BL_TRY(find_level_order(file, &table, i, &order, error));
        BL_TRY_AT(from_axis(i, count, order == BL_LEVELS_BY_POSITION, found.outside == 0, arena,
                            out, error),
                  error, "%s", file);
    } else if (symmetry == BL_SYMMETRY_QUADRANT) {
        BL_TRY_AT(bl_constellation_from_quadrant(exchanges ? q : i, exchanges ? i : q, count, arena,
                                                 out, error),
                  error, "%s", file);
    } else {
        BL_TRY_AT(bl_constellation_create(i, q, size, arena, out, error), error, "%s", file);
    }
    return exchanges ? bl_constellation_exchange_axes(*out, arena, out, error) : BL_OK;
}
