/* Checksums of what a point is computed from, so that a file that has changed is noticed. */
#ifndef BL_STUDY_STORE_CHECKSUM_H
#define BL_STUDY_STORE_CHECKSUM_H

#include "points/constellation.h"

#include <stdbool.h>
#include <stdint.h>

/* Takes one more word into a checksum, which starts as 0. */
uint64_t bl_checksum_add(uint64_t checksum, uint64_t word);

/* Results store two checksums, one after the other, in hexadecimal. Version 0.1.0 stored only the
 * first, in which changes of sign can cancel. It stays so that those results are recognised. */
typedef struct {
    uint64_t weak, strong;
} bl_fingerprint;

#define BL_WEAK_DIGITS ((size_t)16)

typedef struct {
    char text[2 * BL_WEAK_DIGITS + 1];
} bl_fingerprint_text;

/* Takes one more word into a fingerprint, which starts as {0}. */
void bl_fingerprint_add(bl_fingerprint *fingerprint, uint64_t word);

/* The fingerprint of several arrays of one length, to 9 decimals. */
bl_fingerprint bl_fingerprint_of_numbers(const double *const *arrays, size_t array_count,
                                         size_t length);

bl_fingerprint bl_fingerprint_of_points(const bl_constellation *points);

bl_fingerprint_text bl_fingerprint_print(bl_fingerprint fingerprint);

/* Are two printed fingerprints equal, as far as both go? */
bool bl_fingerprints_agree(const char *a, const char *b);

#endif
