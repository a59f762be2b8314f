/* The counts that a threshold search has reached at each SNR, kept in its journal. A search that is
 * resumed, or asked for more, takes the same steps, and jumps over the frames that it finds here.
 */
#ifndef BL_SIM_PROBE_LOG_H
#define BL_SIM_PROBE_LOG_H

#include "core/journal.h"
#include "sim/counts.h"

typedef struct {
    bl_journal_entry entry;
    bl_packet records;
    size_t newest; /* the record that is being added to, from 1; or 0 */
} bl_probe_log;

void bl_probe_log_open(bl_journal *journal, bl_probe_log *log);
void bl_probe_log_close(bl_probe_log *log);

/* Moves `counts` on to the furthest record that the rule does not stop short of. False if there is
 * none. */
bool bl_probe_log_skip(bl_probe_log *log, double snr_db, const bl_stop_rule *rule,
                       bl_counts *counts);

/* Keeps counts that were reached under the rule. */
void bl_probe_log_note(bl_probe_log *log, double snr_db, const bl_stop_rule *rule,
                       const bl_counts *counts);

#endif
