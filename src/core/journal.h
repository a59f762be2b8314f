/* What a search has found so far, so that it can go on after a stop.
 *
 * Searches are deterministic. A resumed one starts from its beginning, and each of its steps finds
 * here what it had got to. An entry's key is a digest of its step's input; from the first entry
 * whose key differs, the rest is dropped. */
#ifndef BL_CORE_JOURNAL_H
#define BL_CORE_JOURNAL_H

#include "core/packet.h"

/* Starts as {0}. Every function takes NULL for a journal that keeps nothing. */
typedef struct {
    bl_packet entries; /* each is its key, its length and its values */
    size_t next;
} bl_journal;

typedef struct {
    bl_journal *journal;
    size_t start;
    double key;
    bl_packet
        stored; /* a view of what the entry held, until anything is written; it may be empty */
} bl_journal_entry;

bl_journal_entry bl_journal_open(bl_journal *journal, double key);

/* Replaces the entry, and drops those after it. */
void bl_journal_write(const bl_journal_entry *entry, const double *values, size_t count);

/* For a key: folds one more number into a digest. */
double bl_digest(double digest, double value);

#endif
