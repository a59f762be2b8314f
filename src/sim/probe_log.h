/* The counts that a threshold search has reached at each SNR, kept in its journal. A search that is
 * resumed, or asked for more, takes the same steps, and jumps over the frames that it finds here.
 */
#ifndef BL_SIM_PROBE_LOG_H
#define BL_SIM_PROBE_LOG_H

#include "core/journal.h"
#include "sim/counts.h"

typedef struct {
    bl_journal_entry entry;
    bl_packet stages;
    size_t newest; /* the stage that is being added to, from 1; or 0 */
} bl_stages;

void bl_stages_open(bl_journal *journal, bl_stages *stages);
void bl_stages_close(bl_stages *stages);

/* Moves `counts` on to the furthest stage that the rule does not stop short of. False if there is
 * none. */
bool bl_stages_skip(bl_stages *stages, double snr_db, const bl_stop_rule *rule, bl_counts *counts);

/* Keeps counts that were reached under the rule. */
void bl_stages_note(bl_stages *stages, double snr_db, const bl_stop_rule *rule,
                    const bl_counts *counts);

#endif
