/* Numbers on their way to a checkpoint or to another process. Whole ones are exact up to 2^53.
 *
 * A packet grows and is reused, so it has its own memory, not an arena's. Running out of that, or
 * reading past the end, only marks it: one check at the end is enough. */
#ifndef BL_CORE_PACKET_H
#define BL_CORE_PACKET_H

#include "core/error.h"

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    double *values;
    size_t count, capacity, read;
    bool has_failed;
} bl_packet;

/* Empties it, and makes it `count` values long. */
void bl_packet_reset(bl_packet *packet, size_t count);
void bl_packet_free(bl_packet *packet);

void bl_put(bl_packet *packet, double value);
void bl_put_all(bl_packet *packet, const double *values, size_t count);
void bl_put_text(bl_packet *packet, const char *text);

double bl_get(bl_packet *packet);
size_t bl_get_size(bl_packet *packet, size_t most);
void bl_get_all(bl_packet *packet, double *values, size_t count);
void bl_get_text(bl_packet *packet, char *text, size_t size);

#endif
