#include "core/journal.h"

#include <stdint.h>
#include <string.h>

enum { HEAD = 2 };

bl_journal_entry bl_journal_open(bl_journal *journal, double key)
{
    bl_journal_entry entry = {journal, journal ? journal->next : 0, .key = key};
    if (!journal)
        return entry;
    bl_packet *const all = &journal->entries;
    all->read = entry.start;
    const bool is_ours = bl_get(all) == key;
    const size_t length = bl_get_size(all, all->count - all->read - (all->count > all->read));
    const bool is_stored = is_ours && !all->has_failed;
    all->has_failed = false;
    if (is_stored) {
        entry.stored = (bl_packet){all->values + entry.start + HEAD, .count = length};
        journal->next += HEAD + length;
    } else {
        bl_journal_write(&entry, NULL, 0);
    }
    return entry;
}

void bl_journal_write(const bl_journal_entry *entry, const double *values, size_t count)
{
    if (!entry->journal)
        return;
    bl_packet *const all = &entry->journal->entries;
    all->count = entry->start;
    bl_put_all(all, (const double[HEAD]){entry->key, (double)count}, HEAD);
    bl_put_all(all, values, count);
    entry->journal->next = all->count;
}

double bl_digest(double digest, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (double)((((uint64_t)digest ^ bits ^ bits >> 32) + 1) * 0x9e3779b97f4a7c15U >> 12);
}
