/* A code's error floor at one SNR, by importance sampling.
 *
 * Splitting sees a short code's floor too, and a failure must not count twice. So the floor is the
 * failures whose weight p / q is below a limit, and the waterfall is all the others. The limit also
 * keeps the floor's variance finite. */
#ifndef BL_RARE_FLOOR_FLOOR_H
#define BL_RARE_FLOOR_FLOOR_H

#include "rare/common/estimate.h"
#include "rare/floor/scene.h"

typedef struct bl_floor bl_floor;

/* Surveys the sets. If they are expected to give an FER below `negligible`, the floor is not
 * sampled. It goes on using `source`, `sets` and `arena`. */
bl_status bl_floor_create(bl_trial_source *source, const bl_code_sets *sets, double snr_db,
                          bl_floor_place place, double negligible, bl_arena *arena, bl_floor **out,
                          bl_error *error);

/* If it is not, its estimate is 0, and its upper limit what the survey expects. */
bool bl_floor_is_sampled(const bl_floor *floor);

size_t bl_floor_survey_trials(const bl_floor *floor);

/* Adds frames `first` to first + count - 1 to the sums. */
bl_status bl_floor_sample(const bl_floor *floor, uint64_t first, size_t count, bl_sums *sums,
                          bl_error *error);

bl_estimate bl_floor_estimate(const bl_floor *floor, const bl_sums *sums, bl_unit unit);

/* Says of each trial whether it would count towards the floor, were it to fail. */
bl_status bl_floor_claims(const bl_floor *floor, const bl_trials *list, bl_arena *arena, bool **out,
                          bl_error *error);

#define BL_SETS_TEXT_SIZE 3000

/* Lists the sizes of set that give most of the floor, each with its number, its share, and the
 * positions of one in the codeword: "465 (8,2) 91% at 3 17 ...; 155 (5,3) 4% at ...". */
void bl_floor_describe(const bl_floor *floor, const bl_sums *sums, char text[BL_SETS_TEXT_SIZE]);

#endif
