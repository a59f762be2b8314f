/* Continuing from a results file. */
#ifndef BL_STUDY_RESUME_H
#define BL_STUDY_RESUME_H

#include "study/plan.h"

/* Gives each planned row the result that the file has for it. A stored row of a planned curve at
 * another SNR is kept, after the planned rows. Any other stored row is refused: nothing is lost and
 * nothing is mixed. */
bl_status bl_resume(const bl_plan *plan, const char *path, bl_results *results, bl_arena *arena,
                    bl_error *error);

#endif
