#include "text/vocabulary.h"

#include "core/decibel.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *words;
    bl_unit unit;
} units[] = {
    {"linear lin", {BL_UNIT_LINEAR, 1}},
    {"db dbm dbw dbc dbr dbfs", {BL_UNIT_DECIBEL, 1}},
    {"w watt watts", {BL_UNIT_WATT, 1}},
    {"mw", {BL_UNIT_WATT, 1e3}},
    {"v volt volts", {BL_UNIT_VOLT, 1}},
    {"mv", {BL_UNIT_VOLT, 1e3}},
    {"s sec second seconds", {BL_UNIT_TIME, 1e-6}},
    {"ms msec", {BL_UNIT_TIME, 1e-3}},
    {"us usec microseconds", {BL_UNIT_TIME, 1}},
    {"ns nsec nanoseconds", {BL_UNIT_TIME, 1e3}},
    {"ps", {BL_UNIT_TIME, 1e6}},
    {"deg degree degrees", {BL_UNIT_DEGREE, 1}},
    {"rad radian radians", {BL_UNIT_RADIAN, 1}},
    {"hz khz mhz ghz percent ma c celsius km", {BL_UNIT_OTHER, 1}},
};

static const char fillers[] =
    "in of the part component coordinate coord axis value values val data pattern relative rel "
    "excess "
    "average avg mean measured normalised normalized norm a au arb unit units shift";

static bl_unit unit_named(const char *word)
{
    for (size_t u = 0; u < BL_COUNT(units); u++)
        if (bl_is_among(word, units[u].words))
            return units[u].unit;
    return (bl_unit){BL_UNIT_NONE, 1};
}

/* A single letter is more likely the name of the next column. */
bool bl_is_qualifier(const char *word)
{
    return strlen(word) > 1 &&
           (unit_named(word).kind != BL_UNIT_NONE || bl_is_among(word, fillers));
}

static size_t term_of(const char *word, const char *const *terms, size_t count)
{
    size_t term = 0;
    while (term < count && !bl_is_among(word, terms[term]))
        term++;
    return term;
}

size_t bl_take_word(const char *at, const char *const *terms, size_t count,
                    char word[BL_HEADER_CELL_SIZE])
{
    const size_t one = strcspn(at, "_"), two = at[one] ? one + 1 + strcspn(at + one + 1, "_") : one;
    snprintf(word, BL_HEADER_CELL_SIZE, "%.*s", (int)two, at);
    if (term_of(word, terms, count) < count)
        return two;
    snprintf(word, BL_HEADER_CELL_SIZE, "%.*s", (int)one, at);
    return one;
}

bl_meaning bl_meaning_of(const char *cell, const char *const *terms, size_t count)
{
    bl_meaning meaning = {count, {BL_UNIT_NONE, 1}, ""};
    for (const char *at = cell; *at; at += *at == '_') {
        char word[BL_HEADER_CELL_SIZE];
        const bool is_first = at == cell;
        at += bl_take_word(at, terms, count, word);
        const size_t term = term_of(word, terms, count);
        const bl_unit unit = unit_named(word);
        const bool is_unit = unit.kind != BL_UNIT_NONE, is_filler = bl_is_among(word, fillers);
        /* "w" or "in" is a name when it comes first, and otherwise a qualifier. */
        if (term < count && (is_first || (!is_unit && !is_filler)))
            meaning.term = BL_MIN(meaning.term, term);
        else if (is_unit && meaning.unit.kind == BL_UNIT_NONE)
            meaning.unit = unit;
        else if (!is_filler && !*meaning.unknown) /* a second unit too, as in deg/dB */
            memcpy(meaning.unknown, word, strlen(word) + 1);
    }
    if (meaning.term == count && !*meaning.unknown)
        snprintf(meaning.unknown, sizeof meaning.unknown, "%s", cell);
    return meaning;
}

#define UNIT(kind) (1U << BL_UNIT_##kind)
#define ANGLES (UNIT(DEGREE) | UNIT(RADIAN))

static const struct {
    unsigned kinds; /* of the units that suit it */
    const char *in_words;
} scales[] = {
    [BL_AS_PLAIN] = {~(ANGLES | UNIT(DECIBEL)), "a linear one"}, /* the s of Re(s) is no second */
    [BL_AS_AMPLITUDE] = {UNIT(NONE) | UNIT(LINEAR) | UNIT(VOLT) | UNIT(DECIBEL), "linear, V or dB"},
    [BL_AS_RATIO_DB] = {UNIT(DECIBEL), "dB"},
    [BL_AS_LEVEL_DB] = {UNIT(DECIBEL) | UNIT(WATT) | UNIT(VOLT), "dB, dBm, W, mW or V"},
    [BL_AS_POWER_DB] = {UNIT(DECIBEL) | UNIT(WATT) | UNIT(LINEAR), "dB, W or linear"},
    [BL_AS_MICROSECONDS] = {UNIT(TIME), "s, ms, us or ns"},
    [BL_AS_DEGREES] = {ANGLES, "deg or rad"},
    [BL_AS_RADIANS] = {ANGLES, "deg or rad"},
};

bool bl_unit_suits(bl_unit unit, bl_scale scale)
{
    return scales[scale].kinds >> unit.kind & 1;
}

const char *bl_units_of(bl_scale scale)
{
    return scales[scale].in_words;
}

double bl_convert(double value, bl_unit unit, bl_scale scale)
{
    const double in_base = value / unit.per_base;
    switch (scale) {
    case BL_AS_PLAIN:
    case BL_AS_AMPLITUDE:
        return unit.kind == BL_UNIT_DECIBEL ? bl_from_db(value / 2)
               : unit.kind == BL_UNIT_VOLT  ? in_base
                                            : value;
    case BL_AS_MICROSECONDS:
        return in_base;
    case BL_AS_DEGREES:
        return unit.kind == BL_UNIT_DEGREE ? value : value * 180 / M_PI;
    case BL_AS_RADIANS:
        return unit.kind == BL_UNIT_RADIAN ? value : value * M_PI / 180;
    default:
        return unit.kind == BL_UNIT_DECIBEL ? value
               : unit.kind == BL_UNIT_VOLT  ? 2 * bl_to_db(in_base)
                                            : bl_to_db(in_base);
    }
}
