/* Parity-check matrices from files. docs/files.md lists the forms. */
#ifndef BL_FEC_CODE_FILE_H
#define BL_FEC_CODE_FILE_H

#include "fec/ldpc.h"
#include "text/document.h"

#define BL_MAX_CODE_BYTES ((size_t)128 << 20)

typedef enum {
    BL_FORM_AUTO,
    BL_FORM_ALIST,
    BL_FORM_ALIST_ROWS,
    BL_FORM_SHIFTS,
    BL_FORM_ADDRESSES,
    BL_FORM_DENSE,
    BL_FORM_CHECKS,
    BL_FORM_MATRIX_MARKET,
    BL_FORM_SHIFT_LIST
} bl_code_form;

/* What a row of addresses, or of a check's bits, holds beside them. */
typedef enum { BL_ROWS_AUTO, BL_ROWS_PLAIN, BL_ROWS_COUNTED, BL_ROWS_PADDED } bl_code_rows;

/* How a shift is fitted to the circulant size. */
typedef enum { BL_LIFTING_AUTO, BL_LIFTING_MODULO, BL_LIFTING_SCALED } bl_lifting;

extern const bl_names bl_code_form_names;
extern const bl_names bl_code_rows_names;
extern const bl_names bl_lifting_names;
extern const bl_names bl_shift_set_names;

/* What a file does not say of itself; 0 where it is not given. */
typedef struct {
    bl_code_form form;
    uint64_t circulant_size, length;
    bl_code_rows rows;
    bl_lifting lifting;
    unsigned shift_set; /* the set's number plus 1 */
} bl_code_options;

bool bl_code_options_equal(const bl_code_options *a, const bl_code_options *b);

bl_status bl_code_read(const bl_document *document, const bl_code_options *options, bl_arena *arena,
                       const bl_ldpc **out, bl_error *error);

#endif
