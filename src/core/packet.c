#include "core/packet.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(bl_packet *packet, size_t count)
{
    if (count > packet->capacity && !packet->has_failed) {
        double *const larger = realloc(packet->values, 2 * count * sizeof *larger);
        packet->has_failed = !larger;
        packet->values = larger ? larger : packet->values;
        packet->capacity = larger ? 2 * count : packet->capacity;
    }
    return !packet->has_failed;
}

void bl_packet_reset(bl_packet *packet, size_t count)
{
    packet->has_failed = false;
    packet->read = 0;
    packet->count = make_room(packet, count) ? count : 0;
}

void bl_packet_free(bl_packet *packet)
{
    free(packet->values);
    *packet = (bl_packet){0};
}

void bl_put_all(bl_packet *packet, const double *values, size_t count)
{
    if (count > 0 && make_room(packet, packet->count + count)) {
        memcpy(packet->values + packet->count, values, count * sizeof *values);
        packet->count += count;
    }
}

void bl_put(bl_packet *packet, double value)
{
    bl_put_all(packet, &value, 1);
}

void bl_put_text(bl_packet *packet, const char *text)
{
    do
        bl_put(packet, (unsigned char)*text);
    while (*text++);
}

void bl_get_all(bl_packet *packet, double *values, size_t count)
{
    packet->has_failed |= count > packet->count - packet->read;
    for (size_t n = 0; n < count; n++)
        values[n] = packet->has_failed ? 0 : packet->values[packet->read++];
}

double bl_get(bl_packet *packet)
{
    double value;
    bl_get_all(packet, &value, 1);
    return value;
}

size_t bl_get_size(bl_packet *packet, size_t most)
{
    const double value = bl_get(packet);
    packet->has_failed |= !(value >= 0 && value <= (double)most && value < 0x1p63);
    return packet->has_failed ? 0 : (size_t)value;
}

void bl_get_text(bl_packet *packet, char *text, size_t size)
{
    size_t used = 0;
    for (size_t next = bl_get_size(packet, 255); next; next = bl_get_size(packet, 255))
        if (used + 1 < size)
            text[used++] = (char)next;
    text[used] = '\0';
}
