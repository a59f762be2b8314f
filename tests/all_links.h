/* A link for every built-in MODCOD and for every code that has none, for the long validations. */
#ifndef BL_TESTS_ALL_LINKS_H
#define BL_TESTS_ALL_LINKS_H

#include "tests/support.h"

#include <fnmatch.h>

/* The first MODCODs are those of DVB-S2, S2X and T2 without the VL-SNR modes. */
enum { DVB_MODCODS = 163, MOST_LINKS = 400 };

typedef struct {
    char name[48], settings[128];
    size_t bits;  /* about as many as it sends */
    size_t bch_t; /* 0 without BCH */
    bool is_dvb;  /* one of those first MODCODs */
} named_link;

typedef struct {
    named_link links[MOST_LINKS];
    size_t count;
} link_list;

static inline named_link *add_link(link_list *list, const char *name, size_t bits)
{
    assert_true(list->count < MOST_LINKS);
    named_link *const link = &list->links[list->count++];
    snprintf(link->name, sizeof link->name, "%s", name);
    link->bits = bits;
    return link;
}

static inline void add_links_of_code(link_list *list, size_t c)
{
    const bl_catalogue *const all = catalogue();
    const bl_ldpc *code;
    OK(bl_catalogue_code(all, all->codes[c].name, NULL, &arena, &code, &error));
    for (size_t m = 0; m < all->modcod_count; m++) {
        if (strcmp(all->modcods[m].code, all->codes[c].name) != 0)
            continue;
        named_link *const link = add_link(list, all->modcods[m].name, code->n);
        snprintf(link->settings, sizeof link->settings, "modcod=%s", all->modcods[m].name);
        link->bch_t = all->codes[c].bch_t;
        link->is_dvb = m < DVB_MODCODS;
    }
    if (all->codes[c].bch_t == 0) {
        named_link *const link = add_link(list, all->codes[c].name, code->n);
        snprintf(link->settings, sizeof link->settings, "code=%s constellation=qpsk",
                 all->codes[c].name);
    }
}

/* Both base graphs, from their highest rates down to repetition, each in one code block. */
static inline void add_nr_links(link_list *list)
{
    static const struct {
        size_t payload_bits, sent_bits;
        const char *points;
    } links[] = {{8424, 9600, "qpsk"},  {8424, 12672, "qam256"}, {8424, 25344, "qpsk"},
                 {3824, 5760, "qam16"}, {3824, 19200, "qpsk"},   {3824, 28680, "qpsk"},
                 {1000, 2004, "qam64"}, {200, 600, "qpsk"}};
    for (size_t n = 0; n < BL_COUNT(links); n++) {
        char name[48];
        snprintf(name, sizeof name, "nr/%s-%zu/%zu", links[n].points, links[n].payload_bits,
                 links[n].sent_bits);
        named_link *const link = add_link(list, name, links[n].sent_bits);
        snprintf(link->settings, sizeof link->settings,
                 "code=nr payload_bits=%zu sent_bits=%zu constellation=nr-%s",
                 links[n].payload_bits, links[n].sent_bits, links[n].points);
    }
}

/* Those whose names match one of a program's arguments, which are wildcards; or else all. */
static inline const link_list *chosen_links(int count, char **arguments)
{
    static link_list all, chosen;
    for (size_t c = 0; c < catalogue()->code_count; c++)
        if (strcmp(catalogue()->codes[c].name, "nr") != 0)
            add_links_of_code(&all, c);
    add_nr_links(&all);
    for (int a = 1; a < count; a++) {
        const size_t before = chosen.count;
        for (size_t n = 0; n < all.count && chosen.count < MOST_LINKS; n++)
            if (fnmatch(arguments[a], all.links[n].name, 0) == 0)
                chosen.links[chosen.count++] = all.links[n];
        if (chosen.count == before)
            FAIL("no link is named %s", arguments[a]);
    }
    return count > 1 ? &chosen : &all;
}

/* Where its FER is 0.3, or a little less with retries. */
static inline double waterfall_db(const named_link *link)
{
    return AT(job("threshold", "%s retry=off fer=0.3 precision=%g", link->settings,
                  link->bits < 10000 ? 0.05 : 0.02),
              0, "threshold_db");
}

#endif
