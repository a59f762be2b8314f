/* Naming a point by the settings that tell it from the others: in legends and in file names. */
#ifndef BL_STUDY_POINT_NAMES_H
#define BL_STUDY_POINT_NAMES_H

#include "study/plan.h"

/* Sets the `curve` column of every planned row, from the settings as the user gave them. Points
 * share a name only if they differ in nothing that changes a result but the SNR. */
bl_status bl_name_curves(const bl_plan *plan, bl_results *results, bl_arena *arena,
                         bl_error *error);

/* "_key-value" for the SNR and for each setting that the table shows. */
void bl_name_file_suffix(const bl_results *results, const bl_settings *settings, char *suffix,
                         size_t size);

#endif
