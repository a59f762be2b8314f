/* What a constellation carries on a channel, and the SNR that it needs for a rate. */
#ifndef BL_THEORY_CAPACITY_H
#define BL_THEORY_CAPACITY_H

#include "points/matrix.h"
#include "theory/rates.h"

/* The SNR for a rate is looked for between these. */
#define BL_LOWEST_SNR_DB (-60.0)
#define BL_HIGHEST_SNR_DB 120.0

typedef struct bl_capacity bl_capacity;

/* `points` and `law` must last as long as the result. */
bl_status bl_capacity_create(const bl_constellation *points, const bl_fading_law *law,
                             bl_machine machine, bl_arena *arena, bl_capacity **out,
                             bl_error *error);

/* The same for the points turned in two dimensions, where I and Q then each meet a gain of their
 * own, independently. */
bl_status bl_capacity_create_rotated(const bl_constellation *points, const bl_matrix *rotation,
                                     const bl_fading_law *law, bl_machine machine, bl_arena *arena,
                                     bl_capacity **out, bl_error *error);

/* A separable constellation's are the sums of its axes'. */
bl_rates bl_capacity_at(bl_capacity *capacity, double esn0_db, bl_measure measure);

/* NAN if it never carries that much. */
double bl_capacity_esn0_db(bl_capacity *capacity, double rate, bl_measure measure);

/* The limit for any constellation, E log2(1 + |h|^2 Es/N0), and its inverse. */
double bl_channel_limit(const bl_fading_law *law, double esn0_db);
double bl_channel_limit_esn0_db(const bl_fading_law *law, double rate);

#endif
