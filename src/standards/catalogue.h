/* What can be asked for by name: the standards' MODCODs and codes (from data/), and constellations.
 */
#ifndef BL_STANDARDS_CATALOGUE_H
#define BL_STANDARDS_CATALOGUE_H

#include "fec/bch.h"
#include "fec/code_file.h"
#include "points/constellation_file.h"

#include <stdlib.h>

typedef struct {
    const char *name;
    const char *code;
    const char *constellation; /* a named one, its standard's own, or in data/constellations/ */
    const char *interleaver;
    size_t filler_symbols; /* symbols of all ones that follow the codeword */
} bl_modcod;

typedef struct {
    const char *name;
    size_t bch_t; /* 0 without a BCH code */
    uint32_t bch_field;
} bl_code_entry;

typedef struct {
    bl_modcod *modcods;
    size_t modcod_count;
    bl_code_entry *codes;
    size_t code_count;
    /* Reads a results file, which a higher layer knows how to; or NULL. Row 0 is any. */
    bl_status (*read_stored)(const char *path, size_t row, bl_arena *arena,
                             const bl_constellation **out, bl_error *error);
} bl_catalogue;

bl_status bl_catalogue_load(bl_arena *arena, bl_catalogue *catalogue, bl_error *error);

/* Opens a table of data/, and passes over its header. */
bl_status bl_catalogue_open_table(const char *path, bl_arena *arena, bl_text *text,
                                  bl_error *error);

/* The row of such a table that begins with `name`. It has no fields if there is none. */
bl_status bl_catalogue_find_row(const char *path, const char *name, bl_arena *arena, bl_row *row,
                                bl_error *error);

/* A field of such a row, as a whole number. */
static inline size_t bl_row_size(const bl_row *row, size_t field)
{
    return strtoul(row->fields[field], NULL, 10);
}

bl_names bl_catalogue_modcod_names(const bl_catalogue *catalogue);
bl_names bl_catalogue_code_names(const bl_catalogue *catalogue);

bl_status bl_catalogue_modcod(const bl_catalogue *catalogue, const char *name,
                              const bl_modcod **out, bl_error *error);

/* A file of data/ldpc/. */
bl_status bl_catalogue_read_code(const char *name, bl_code_options options, bl_arena *arena,
                                 const bl_ldpc **out, bl_error *error);

/* `options` are for a file, and may be NULL. */
bl_status bl_catalogue_code(const bl_catalogue *catalogue, const char *name,
                            const bl_code_options *options, bl_arena *arena, const bl_ldpc **out,
                            bl_error *error);

bool bl_catalogue_has_bch(const bl_catalogue *catalogue, const char *name);

/* The standards' outer code for a built-in code. */
bl_status bl_catalogue_bch(const bl_catalogue *catalogue, const char *name, size_t n,
                           bl_arena *arena, const bl_bch **out, bl_error *error);

/* Is this a named constellation or a MODCOD, rather than a file? */
bool bl_catalogue_has_constellation(const bl_catalogue *catalogue, const char *name);

/* A named constellation, a MODCOD's, or failing those a file: a bl_document, results.h5 or
 * results.h5:ROW. `options` may be NULL. A message begins with the setting at fault. */
bl_status bl_catalogue_constellation(const bl_catalogue *catalogue, const char *name,
                                     const bl_points_options *options, bl_arena *arena,
                                     const bl_constellation **out, bl_error *error);

#endif
