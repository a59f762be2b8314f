/* What can be asked for by name: the standards' MODCODs and codes (from data/), and constellations.
 */
#ifndef BL_LINK_CATALOGUE_H
#define BL_LINK_CATALOGUE_H

#include "fec/bch.h"
#include "fec/ldpc.h"
#include "modem/interleaver.h"

typedef struct {
    const char *name;
    const char *code;
    const char *constellation; /* a named one, or a file of data/constellations/ */
    const char *interleaver;
    size_t filler_symbols; /* symbols of all ones that follow the codeword */
} bl_modcod;

typedef struct {
    const char *name;
    size_t bch_t;
    uint32_t bch_field;
} bl_code_entry;

typedef struct {
    bl_modcod *modcods;
    size_t modcod_count;
    bl_code_entry *codes;
    size_t code_count;
} bl_catalogue;

bl_status bl_catalogue_load(bl_arena *arena, bl_catalogue *catalogue, bl_error *error);

bl_names bl_catalogue_modcod_names(const bl_catalogue *catalogue);
bl_names bl_catalogue_code_names(const bl_catalogue *catalogue);

bl_status bl_catalogue_modcod(const bl_catalogue *catalogue, const char *name,
                              const bl_modcod **out, bl_error *error);

/* The interleaver of a MODCOD whose `interleaver` is this. */
#define BL_TWISTED "dvbt2"
bl_status bl_catalogue_twist(const bl_modcod *modcod, bl_arena *arena, bl_twist_table *table,
                             bl_error *error);

/* `bch` may be NULL if the standards' outer code is not wanted. */
bl_status bl_catalogue_code(const bl_catalogue *catalogue, const char *name, bl_arena *arena,
                            const bl_ldpc **ldpc, const bl_bch **bch, bl_error *error);

/* Is this a named constellation or a MODCOD, rather than a file? */
bool bl_catalogue_has_constellation(const bl_catalogue *catalogue, const char *name);

/* A named constellation, a MODCOD's, or failing those a file. */
bl_status bl_catalogue_constellation(const bl_catalogue *catalogue, const char *name,
                                     bl_arena *arena, const bl_constellation **out,
                                     bl_error *error);

#endif
