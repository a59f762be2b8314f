/* Parity-check matrices from files. docs/files.md lists the forms. */
#ifndef BL_FEC_CODE_FILE_H
#define BL_FEC_CODE_FILE_H

#include "core/text.h"
#include "fec/ldpc.h"

#define BL_MAX_CODE_BYTES ((size_t)128 << 20)

typedef enum {
    BL_FORM_AUTO,
    BL_FORM_ALIST,
    BL_FORM_ALIST_ROWS,
    BL_FORM_SHIFTS,
    BL_FORM_ADDRESSES,
    BL_FORM_DENSE
} bl_code_form;

bl_names bl_code_form_names(void);

/* What a file does not say of itself; 0 where it is not given. */
typedef struct {
    bl_code_form form;
    uint64_t circulant_size, length;
} bl_code_options;

bl_status bl_code_read(bl_text *text, const bl_code_options *options, bl_arena *arena,
                       const bl_ldpc **out, bl_error *error);

/* The readers of each form. `row` is the file's first. */
typedef struct {
    bl_text *text;
    bl_row row;
    const bl_code_options *options;
    bl_ldpc_draft draft;
    uint32_t *punctured; /* blocks */
    size_t punctured_count;
    bl_arena *arena;
} bl_code_reader;

bl_status bl_read_alist(bl_code_reader *reader, bl_error *error);
bl_status bl_read_shifts(bl_code_reader *reader, bl_error *error);
bl_status bl_read_addresses(bl_code_reader *reader, bl_error *error);

/* bl_ldpc_draft_add, with the file and line in its message. */
bl_status bl_code_reader_add(bl_code_reader *reader, size_t layer, size_t block, size_t shift,
                             bl_error *error);

#endif
