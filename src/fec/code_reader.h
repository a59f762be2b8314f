/* What the readers of each form of a code's file share. */
#ifndef BL_FEC_CODE_READER_H
#define BL_FEC_CODE_READER_H

#include "fec/code_file.h"

typedef struct {
    bl_text *text;
    bl_row row; /* at the start, the file's first */
    size_t first_width;
    const bl_code_options *options;
    size_t n, k, q, z, columns; /* what the file states beside its numbers, or 0 */
    bool is_vector;             /* so its lines are not its rows */
    bool has_sizes;   /* its first rows state them, so a row or column too many or too few shows */
    char banner[100]; /* a Matrix Market file's first line, in lower case */
    bl_ldpc_draft draft;
    uint32_t *punctured; /* blocks */
    size_t punctured_count;
    bl_arena *arena;
} bl_code_reader;

typedef bl_status bl_code_form_fn(bl_code_reader *reader, bl_error *error);

bl_code_form_fn bl_read_alist, bl_read_shifts, bl_read_addresses, bl_read_dense, bl_read_checks,
    bl_read_matrix_market, bl_read_shift_list;

/* bl_ldpc_draft_add, with the file and line in its message. */
bl_status bl_code_reader_add(bl_code_reader *reader, size_t layer, size_t block, size_t shift,
                             bl_error *error);

/* Refuses a row whose colons or semicolons would be passed over. */
bl_status bl_code_reader_check_row(const bl_code_reader *reader, bl_error *error);

/* The same for a row of a matrix, whose empty cells must also be those of the first row. */
bl_status bl_code_reader_check_cells(const bl_code_reader *reader, uint64_t first_gaps,
                                     const char *filler, bl_error *error);

/* Refuses a matrix that is too large, or higher than it is wide. */
bl_status bl_code_reader_check_size(const bl_code_reader *reader, size_t rows, size_t columns,
                                    bl_error *error);

/* Ends a matrix. If it has been read as one row, that holds the rows one after the other. */
bl_status bl_code_reader_finish(bl_code_reader *reader, const char *form, bl_error *error);

/* Puts entries that came in any order into that of a matrix, and refuses one that is there twice.
 * The file counts its rows and columns from `base`. */
bl_status bl_code_reader_sort(bl_code_reader *reader, size_t base, bl_error *error);

/* Adds the circulants of a field such as 5, 3+7 or -1. */
bl_status bl_read_block(bl_code_reader *reader, const char *field, size_t layer, size_t block,
                        bl_lifting lifting, bl_error *error);

/* Rows of whole numbers: the addresses of a block, or the bits of a check. */
typedef struct {
    uint32_t value, line;
    bool starts_row;
} bl_listed;

typedef struct {
    bl_listed *items;
    size_t count, rows;
} bl_number_rows;

/* Reads the rest of the file, and leaves out counts and padding. The numbers go up to `most`. */
bl_status bl_read_number_rows(bl_code_reader *reader, size_t most, const char *what,
                              bl_number_rows *rows, bl_error *error);

#endif
