/* What demappers share that measure the distance to every point, or to every rotated vector.
 * llr_sums.h has the formulas. */
#ifndef BL_MODEM_DEMAPPERS_ENUMERATION_H
#define BL_MODEM_DEMAPPERS_ENUMERATION_H

#include "modem/modem.h"

/* The most label bits of a vector that can be enumerated. */
#define BL_MAX_ENUMERATED_BITS ((size_t)16)

/* What an LLR takes of the likelihoods on each side. */
typedef enum { BL_SUM_OF_TERMS, BL_LARGEST_TERM } bl_terms;

/* With a rotation, the tables are its vectors: [labels][component]. */
bl_status bl_enumeration_create_tables(bl_modem *modem, bl_arena *arena, bl_error *error);

/* Makes scratch for enumerating those vectors or, without them, single symbols. */
bl_status bl_enumeration_create_workspace(const bl_modem *modem, bl_arena *arena, void **workspace,
                                          bl_error *error);

/* Demaps a whole frame. */
void bl_enumerate(const bl_modem *modem, bl_terms kept, void *workspace,
                  const bl_reception *reception, float *llr_planes);

/* The floats of scratch for enumerating single symbols of these points. */
size_t bl_symbol_scratch(const bl_constellation *points);

/* Demaps each symbol alone, unrotated. Sums level off between 68 and 90, where the less likely
 * value is beyond the range of a float. */
typedef void bl_enumerate_symbols_fn(const bl_mapper *mapper, bl_terms kept, const bl_cells *cells,
                                     const float *priors, float *scratch, float *planes);
BL_DECLARE_KERNEL(bl_enumerate_symbols_fn, bl_enumerate_symbols);

/* Demaps the symbols that fill whole vectors. */
typedef void bl_enumerate_vectors_fn(const bl_modem *modem, bl_terms kept,
                                     const bl_reception *reception, float *scratch, float *planes);
BL_DECLARE_KERNEL(bl_enumerate_vectors_fn, bl_enumerate_vectors);

#endif
