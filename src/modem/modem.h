/* The modem stage: from planes of label bits to symbols, and from received symbols to planes of
 * LLRs.
 *
 * Plane b holds bit b of every symbol's label, and planes are symbols->stride items apart. There is
 * one mapper, with or without a rotation. Demappers come in kinds: a new one is a file in
 * demappers/ that defines a bl_demapper, and a row in modem.c. demappers/interpolated.c is the
 * pattern.
 *
 * Points may carry probabilities or more dimensions (points/constellation.h), but the mapper
 * refuses them, as does theory/. Shaping needs a term for each point in the demappers, and tuning/,
 * which sends equally likely labels, must then send the shaped ones. */
#ifndef BL_MODEM_MODEM_H
#define BL_MODEM_MODEM_H

#include "modem/rotation.h"
#include "modem/subsets.h"

extern const bl_names bl_demapper_names;

#define BL_DEMAPPER_AUTO 0U

/* What a modem is for. A message about a field begins with its setting's name. */
typedef struct {
    const bl_constellation *points;
    const bl_matrix *rotation; /* or NULL */
    size_t uncoded_planes;     /* the first bits of each label, which pass the codec by */
    unsigned demapper;         /* its place in bl_demapper_names */
    size_t rounds;             /* of demapping with the decoder's help, beyond the first */
    bool turns_odd_cells;      /* by 90 degrees, as pi/2-BPSK does */
    bool has_gains;            /* the channel gives the cells gains */
    bool is_read_coarsely;     /* the decoder rounds the LLRs, so they need not be exact */
} bl_modem_options;

typedef struct bl_demapper bl_demapper;

/* A modem's description. It is immutable, and threads share it. */
typedef struct {
    bl_modem_options options;
    const bl_mapper *mapper;
    const bl_rotation *rotation; /* NULL without one */
    const bl_subsets *subsets;   /* NULL without uncoded planes */
    unsigned chosen;             /* the demapper's place in bl_demapper_names; never auto */
    const bl_demapper *demapper;
    const void *tables; /* the demapper's own */
} bl_modem;

/* One frame to demap. */
typedef struct {
    bl_simd tier;
    const bl_mapper *expected; /* the modem's points, or where an amplifier has moved them */
    const bl_cells *symbols;
    /* NULL in the first round, and then planes of what the decoder has learnt of each bit. A bit's
     * LLR then uses the priors of the other bits of its symbol, and not its own. */
    const float *priors;
} bl_reception;

struct bl_demapper {
    /* Should auto take it? Auto takes the first that says so, or else the table's first kind. May
     * be NULL. */
    bool (*is_preferred)(const bl_modem *modem);
    /* Says why it cannot serve the modem, or gives NULL if it can. May be NULL. */
    const char *(*objection)(const bl_modem *modem);
    /* Sets the modem's tables. May be NULL. */
    bl_status (*create_tables)(bl_modem *modem, bl_arena *arena, bl_error *error);
    bl_status (*create_workspace)(const bl_modem *modem, bl_arena *arena, void **workspace,
                                  bl_error *error);
    /* Fills the coded planes with LLRs, ln P(0)/P(1), which are always finite. */
    void (*demap)(const bl_modem *modem, void *workspace, const bl_reception *reception,
                  float *llr_planes);
    bool needs_rotation; /* without one, the table's first kind stands in */
    bool is_shortcut;    /* its LLRs serve a decoder, but not the measurement of a rate */
};

bl_status bl_modem_create(const bl_modem_options *options, bl_arena *arena, const bl_modem **out,
                          bl_error *error);

/* Makes the same modem for measuring what a coded link carries: all its planes are demapped, in one
 * round, and with no shortcut. */
bl_status bl_modem_for_rates(const bl_modem *modem, bl_arena *arena, const bl_modem **out,
                             bl_error *error);

/* Fills the symbols, padding included. `sent` is the modem's mapper, or a predistorted one. */
void bl_modem_map(const bl_modem *modem, const bl_mapper *sent, bl_simd tier,
                  const uint8_t *label_planes, const bl_cells *symbols);

#endif
