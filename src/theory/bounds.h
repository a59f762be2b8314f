/* The Es/N0 that a code of finite length needs: see information_sum.h and sphere.h. */
#ifndef BL_THEORY_BOUNDS_H
#define BL_THEORY_BOUNDS_H

#include "channel/fading_law.h"
#include "core/monitor.h"
#include "points/constellation.h"

/* Below this the integrals converge too slowly. */
#define BL_FEWEST_BOUND_SYMBOLS 16

typedef struct {
    const bl_constellation *points; /* NULL for any signal; the channel is then AWGN */
    const bl_fading_law *law;       /* of each symbol's gain, independently */
    double symbols, payload_bits, fer;
    double capacity_db; /* where an endless code would do; the searches start there */
    const bl_monitor *monitor;
} bl_bound_request;

/* Each is NAN where it does not apply, or where no SNR is enough. */
typedef struct {
    double normal_db, converse_db, achievable_db;
    double cone_db;                            /* for any signal */
    double bicm_normal_db, bicm_achievable_db; /* with a decoder that takes each bit's LLR alone */
    /* "the points"; or, since they do not all meet the channel alike, "any signal" or "any real
     * signal" whose every codeword has at most the mean energy. */
    const char *converse_of;
} bl_bounds;

bl_status bl_find_bounds(const bl_bound_request *request, bl_bounds *out, bl_error *error);

#endif
