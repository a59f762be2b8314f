/* Tables of numbers whose header names their columns, and gives their units. */
#ifndef BL_TEXT_COLUMNS_H
#define BL_TEXT_COLUMNS_H

#include "text/document.h"
#include "text/vocabulary.h"

typedef struct {
    const char *words; /* its names; of two in one cell, the earlier column's counts */
    bl_scale scale;
    double largest;   /* magnitude; 0 for a column that is known, and passed over */
    double *values;   /* by row; NULL if the table lacks the column */
    const char *name; /* as the header has it; also of one that holds words */
} bl_number_column;

typedef struct {
    size_t rows;
    size_t *lines; /* of each row, for messages */
    size_t header_line;
    /* A column that was not understood, and the word at fault; or NULL. One that might be a phase
     * comes first: it varies, and has no unit that says otherwise. Zeros that are not in dB do not
     * count, nor does an index named by one letter. */
    const char *other, *unknown_word;
    bool might_be_phase;
} bl_table_outline;

/* Reads the document's table, or its vectors as one. The columns may come in any order. `usual` is
 * a header to show in messages, and `count` is at most BL_MAX_HEADER_CELLS. */
bl_status bl_read_columns(const bl_document *document, const char *usual, bl_number_column *columns,
                          size_t count, size_t most_rows, bl_arena *arena,
                          bl_table_outline *outline, bl_error *error);

/* Refuses a table whose columns do not suffice, and names what was not understood. */
bl_status bl_refuse_columns(const bl_document *document, const bl_table_outline *outline,
                            const char *usual, bl_error *error);

#endif
