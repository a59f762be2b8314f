/* Trials on their way to another rank, and their outcomes on the way back. */
#ifndef BL_SIM_TRIAL_PACKETS_H
#define BL_SIM_TRIAL_PACKETS_H

#include "sim/runner.h"

void bl_trials_put(const bl_trials *list, bl_packet *packet);
bl_status bl_trials_get(bl_packet *packet, bl_arena *arena, bl_trials *list, bl_error *error);

void bl_outcomes_put(const bl_frame_outcome *outcomes, size_t count, bl_packet *packet);
void bl_outcomes_get(bl_packet *packet, bl_frame_outcome *outcomes, size_t count);

#endif
