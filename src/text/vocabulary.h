/* What the words of a header mean: the units and qualifiers that all tables share. */
#ifndef BL_TEXT_VOCABULARY_H
#define BL_TEXT_VOCABULARY_H

#include "text/text.h"

/* The names of columns that are only for people to read. */
#define BL_REMARK_WORDS "note notes comment comments remark remarks description date"

typedef enum {
    BL_UNIT_NONE,
    BL_UNIT_LINEAR,
    BL_UNIT_DECIBEL,
    BL_UNIT_WATT,
    BL_UNIT_VOLT,
    BL_UNIT_TIME,
    BL_UNIT_DEGREE,
    BL_UNIT_RADIAN,
    BL_UNIT_OTHER
} bl_unit_kind;

typedef struct {
    bl_unit_kind kind;
    double per_base; /* how many make a watt, a volt or a microsecond; otherwise 1 */
} bl_unit;

typedef struct {
    size_t term; /* the first of the reader's terms that has one of the words; else their count */
    bl_unit unit;
    char unknown[BL_HEADER_CELL_SIZE]; /* the first word that was not understood, or empty */
} bl_meaning;

/* Is this a unit, or a word such as "relative" that leaves a column what it is? */
bool bl_is_qualifier(const char *word);

/* Each term is a list of the words for one quantity. An entry may be two words, as in in_phase. */
bl_meaning bl_meaning_of(const char *cell, const char *const *terms, size_t count);

/* Copies the word of a cell at `at`, or two if a term has them together, and gives their length. */
size_t bl_take_word(const char *at, const char *const *terms, size_t count,
                    char word[BL_HEADER_CELL_SIZE]);

/* What a reader wants a column's numbers as. */
typedef enum {
    BL_AS_PLAIN,
    BL_AS_AMPLITUDE, /* the same, but it may be given in dB */
    BL_AS_RATIO_DB,
    BL_AS_LEVEL_DB, /* from dB, watts or volts */
    BL_AS_POWER_DB, /* from dB, watts or a linear power */
    BL_AS_MICROSECONDS,
    BL_AS_DEGREES,
    BL_AS_RADIANS
} bl_scale;

bool bl_unit_suits(bl_unit unit, bl_scale scale);

/* For a message: the units that suit a scale. */
const char *bl_units_of(bl_scale scale);

/* The unit must suit the scale. */
double bl_convert(double value, bl_unit unit, bl_scale scale);

#endif
