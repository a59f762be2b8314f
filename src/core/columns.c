#include "core/columns.h"

#include "core/names.h"

#include <math.h>
#include <string.h>

/* order[f] becomes the column of field f. */
static bl_status read_header(const bl_text *text, const bl_header *header,
                             bl_number_column *columns, size_t count, bl_number_column **order,
                             bl_error *error)
{
    for (size_t f = 0; f < BL_MAX(header->count, (size_t)1); f++) {
        size_t c = 0;
        while (c < count && strcmp(header->cells[f], columns[c].name) != 0)
            c++;
        if (c == count) {
            char names[200];
            bl_names_join((bl_names){columns, count, sizeof *columns}, names, sizeof names);
            return BL_REFUSE(error, "%s:%zu: expected a header with names from %s, not '%s'",
                             text->name, header->count ? header->line : text->line + 1, names,
                             header->cells[f]);
        }
        for (size_t earlier = 0; earlier < f; earlier++)
            if (order[earlier] == &columns[c])
                return BL_REFUSE_AT(text, error, "the column %s is there twice", columns[c].name);
        order[f] = &columns[c];
    }
    return BL_OK;
}

bl_status bl_read_columns(bl_text *text, bl_number_column *columns, size_t count, size_t most_rows,
                          bl_arena *arena, bl_table_shape *shape, bl_error *error)
{
    bl_header header;
    bl_row row;
    bl_number_column *order[BL_MAX_HEADER_CELLS];
    bl_text_read_header(text, 0, &header);
    BL_TRY(read_header(text, &header, columns, count, order, error));
    for (*shape = (bl_table_shape){0}; bl_text_next_row(text, &row); shape->rows++) {
        if (shape->rows == most_rows)
            return BL_REFUSE_AT(text, error, "more than %zu rows", most_rows);
        if (row.count != header.count)
            return BL_REFUSE_AT(text, error, "expected %zu fields but found %zu", header.count,
                                row.count);
        BL_GROW(shape->lines, shape->rows, arena, error);
        shape->lines[shape->rows] = text->line;
        for (size_t f = 0; f < row.count; f++) {
            BL_GROW(order[f]->values, shape->rows, arena, error);
            double *const value = &order[f]->values[shape->rows];
            if (!bl_parse_real(row.fields[f], value) || fabs(*value) > order[f]->largest)
                return BL_REFUSE_AT(text, error, "'%.40s' is not a number from %g to %g",
                                    row.fields[f], -order[f]->largest, order[f]->largest);
        }
    }
    return shape->rows ? BL_OK : BL_REFUSE(error, "%s: the table has no rows", text->name);
}
