/* Splitting along the SNR axis: a ladder of SNRs, and independent replicas that climb it.
 *
 * One population explores. It sets each rung where about a quarter of the frames from the rung
 * below still fail, and finds the size of move that suits it. Its own estimate only guides the
 * work. Ladder and replicas depend on the link and the seed alone, not on what is asked of them or
 * in which order, and what has been climbed is kept: so one run serves a whole curve.
 *
 * The waterfall's ladder seldom meets a trapped frame, so those have a ladder of their own. It
 * starts from plain frames at the waterfall's foot. Its first rungs stay at that SNR, and ask for
 * more and more trapped bits, until they are too many for the outer code. */
#ifndef BL_RARE_WATERFALL_LADDER_H
#define BL_RARE_WATERFALL_LADDER_H

#include "rare/waterfall/start.h"

/* The ladder ends where the explorer's FER falls below this. */
#define BL_LADDER_DEPTH 1e-16

/* The waterfall's foot is its first rung with an FER below this. */
#define BL_FER_AT_FOOT 2e-3

#define BL_MAX_REPLICAS ((size_t)8192)

typedef struct bl_ladder bl_ladder;

/* Finds the first rung, where FER is about 0.4. The ladder goes on using `source` and `arena`. */
bl_status bl_ladder_create(bl_trial_source *source, bl_arena *arena, bl_ladder **out,
                           bl_error *error);

typedef struct {
    /* NULL if the frames trap too few, if no trap grows beyond the outer code, or if the
     * code is very short and the waterfall's own frames are often trapped. */
    bl_ladder *ladder;
    bool were_too_few; /* there were some, though */
    size_t most_frames;
} bl_traps;

/* Looks among at most so many plain frames for the start of a ladder of trapped frames. */
bl_status bl_ladder_seek_traps(bl_ladder *waterfall, size_t most_frames, bl_traps *out,
                               bl_error *error);

/* Is the member one of those that the ladder stands for? */
bool bl_ladder_covers(const bl_ladder *ladder, bl_member member);

typedef struct {
    double snr_db;
    double fer; /* the explorer's, which may be off by a factor of ten */
} bl_rung;

/* Rung number `index`, which is explored if need be. `exists` is false beyond the ladder's end. */
bl_status bl_ladder_rung(bl_ladder *ladder, size_t index, bl_rung *out, bool *exists,
                         bl_error *error);

/* The explorer's FER at an SNR, between those of its rungs; 0 beyond the ladder's depth. */
bl_status bl_ladder_guess(bl_ladder *ladder, double snr_db, double *fer, bl_error *error);

/* The explorer's frames at the last rung that is not above an SNR. */
bl_status bl_ladder_explorer(bl_ladder *ladder, double snr_db, const bl_population **out,
                             bl_error *error);

/* The populations of replicas `first` to first + count - 1 at an SNR, which is not below the first
 * rung. `count` is at most BL_MAX_POPULATIONS. They last as long as `arena`. */
bl_status bl_ladder_climb(bl_ladder *ladder, double snr_db, size_t first, size_t count,
                          bl_arena *arena, bl_population **out, bl_error *error);

#endif
