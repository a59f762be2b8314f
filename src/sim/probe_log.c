#include "sim/probe_log.h"

/* A change to these needs another KEY. */
enum { SNR, FRAMES, ERRORS, ITERATIONS, SECONDS, ENDS_ON_ERROR, FIELDS, KEY = 1 };

void bl_probe_log_open(bl_journal *journal, bl_probe_log *log)
{
    *log = (bl_probe_log){.entry = bl_journal_open(journal, KEY)};
    bl_put_all(&log->records, log->entry.stored.values, log->entry.stored.count / FIELDS * FIELDS);
}

void bl_probe_log_close(bl_probe_log *log)
{
    bl_packet_free(&log->records);
}

bool bl_probe_log_skip(bl_probe_log *log, double snr_db, const bl_stop_rule *rule,
                       bl_counts *counts)
{
    const uint64_t before = counts->frames;
    for (size_t at = 0; at < log->records.count; at += FIELDS) {
        const double *const record = log->records.values + at;
        const bool is_sound = record[ERRORS] >= (double)counts->frame_errors &&
                              record[ERRORS] <= record[FRAMES] && record[ITERATIONS] >= 0 &&
                              record[ITERATIONS] < 0x1p63;
        if (record[SNR] == snr_db && is_sound && record[FRAMES] > (double)counts->frames &&
            record[FRAMES] <= (double)rule->max_frames &&
            record[ERRORS] + (record[ENDS_ON_ERROR] == 0) <= (double)rule->errors)
            *counts = (bl_counts){(uint64_t)record[FRAMES], (uint64_t)record[ERRORS],
                                  .tallies[BL_TALLY_ITERATIONS] = record[ITERATIONS],
                                  .seconds = record[SECONDS]};
    }
    return counts->frames > before;
}

void bl_probe_log_note(bl_probe_log *log, double snr_db, const bl_stop_rule *rule,
                       const bl_counts *counts)
{
    const double record[FIELDS] = {snr_db,
                                   (double)counts->frames,
                                   (double)counts->frame_errors,
                                   counts->tallies[BL_TALLY_ITERATIONS],
                                   counts->seconds,
                                   counts->frame_errors == rule->errors};
    if (log->newest)
        log->records.count = (log->newest - 1) * FIELDS;
    bl_put_all(&log->records, record, FIELDS);
    log->newest = bl_stop_reason(rule, counts) ? 0 : log->records.count / FIELDS;
    bl_journal_write(&log->entry, log->records.values, log->records.count);
}
