#include "sim/probe_log.h"

/* A change to these needs another KEY. */
enum { SNR, FRAMES, ERRORS, ITERATIONS, SECONDS, ENDS_ON_ERROR, FIELDS, KEY = 1 };

void bl_stages_open(bl_journal *journal, bl_stages *stages)
{
    *stages = (bl_stages){.entry = bl_journal_open(journal, KEY)};
    bl_put_all(&stages->stages, stages->entry.stored.values,
               stages->entry.stored.count / FIELDS * FIELDS);
}

void bl_stages_close(bl_stages *stages)
{
    bl_packet_free(&stages->stages);
}

bool bl_stages_skip(bl_stages *stages, double snr_db, const bl_stop_rule *rule, bl_counts *counts)
{
    const uint64_t before = counts->frames;
    for (size_t at = 0; at < stages->stages.count; at += FIELDS) {
        const double *const stage = stages->stages.values + at;
        const bool is_sound = stage[ERRORS] >= (double)counts->frame_errors &&
                              stage[ERRORS] <= stage[FRAMES] && stage[ITERATIONS] >= 0 &&
                              stage[ITERATIONS] < 0x1p63;
        if (stage[SNR] == snr_db && is_sound && stage[FRAMES] > (double)counts->frames &&
            stage[FRAMES] <= (double)rule->max_frames &&
            stage[ERRORS] + (stage[ENDS_ON_ERROR] == 0) <= (double)rule->errors)
            *counts =
                (bl_counts){(uint64_t)stage[FRAMES], (uint64_t)stage[ERRORS],
                            .iterations = (uint64_t)stage[ITERATIONS], .seconds = stage[SECONDS]};
    }
    return counts->frames > before;
}

void bl_stages_note(bl_stages *stages, double snr_db, const bl_stop_rule *rule,
                    const bl_counts *counts)
{
    const double stage[FIELDS] = {snr_db,
                                  (double)counts->frames,
                                  (double)counts->frame_errors,
                                  (double)counts->iterations,
                                  counts->seconds,
                                  counts->frame_errors == rule->errors};
    if (stages->newest)
        stages->stages.count = (stages->newest - 1) * FIELDS;
    bl_put_all(&stages->stages, stage, FIELDS);
    stages->newest = bl_stop_reason(rule, counts) ? 0 : stages->stages.count / FIELDS;
    bl_journal_write(&stages->entry, stages->stages.values, stages->stages.count);
}
