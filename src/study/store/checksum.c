#include "study/store/checksum.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* SplitMix64's step, in which every bit of the input changes about half of the output. */
uint64_t bl_checksum_add(uint64_t checksum, uint64_t word)
{
    uint64_t mixed = (checksum ^ word) + 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebU;
    return mixed ^ mixed >> 31;
}

/* The weak checksum is FNV-1a on whole words. */
void bl_fingerprint_add(bl_fingerprint *fingerprint, uint64_t word)
{
    fingerprint->weak =
        ((fingerprint->weak ? fingerprint->weak : 0xcbf29ce484222325U) ^ word) * 0x100000001b3U;
    fingerprint->strong = bl_checksum_add(fingerprint->strong, word);
}

bl_fingerprint bl_fingerprint_of_numbers(const double *const *arrays, size_t array_count,
                                         size_t length)
{
    bl_fingerprint fingerprint = {0};
    for (size_t n = 0; n < length; n++)
        for (size_t a = 0; a < array_count; a++)
            bl_fingerprint_add(&fingerprint, (uint64_t)llround(1e9 * arrays[a][n]));
    return fingerprint;
}

bl_fingerprint bl_fingerprint_of_points(const bl_constellation *points)
{
    return bl_fingerprint_of_numbers((const double *const[]){points->i, points->q}, 2,
                                     points->size);
}

bl_fingerprint_text bl_fingerprint_print(bl_fingerprint fingerprint)
{
    bl_fingerprint_text printed;
    snprintf(printed.text, sizeof printed.text, "%016" PRIx64 "%016" PRIx64, fingerprint.weak,
             fingerprint.strong);
    return printed;
}

bool bl_fingerprints_agree(const char *a, const char *b)
{
    if (strlen(a) == BL_WEAK_DIGITS || strlen(b) == BL_WEAK_DIGITS)
        return strncmp(a, b, BL_WEAK_DIGITS) == 0;
    return strcmp(a, b) == 0;
}
