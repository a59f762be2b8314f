/* What `optimize` can design: the values of the setting `family`, and which of its jobs serves
 * each. */
#ifndef BL_STUDY_SETTINGS_FAMILIES_H
#define BL_STUDY_SETTINGS_FAMILIES_H

#include "study/settings/settings.h"

typedef enum {
    BL_DESIGN_FOR_RATE, /* points that carry the most */
    BL_DESIGN_FOR_CODE, /* points with which a real code works at the lowest SNR */
    BL_DESIGN_ROTATION  /* a matrix for given points */
} bl_design_job;

extern const bl_names bl_family_names;

/* Replaces the family auto. */
void bl_resolve_family(bl_settings *settings);

bl_design_job bl_design_job_of(const bl_settings *settings);

/* What the settings ask of a family of points. Its `family` is NULL for a rotation. */
bl_family_options bl_family_options_of(const bl_settings *settings, const bl_constellation *start);

#endif
