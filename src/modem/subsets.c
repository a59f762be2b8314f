#include "modem/subsets.h"

#include <math.h>
#include <stdlib.h>

/* Coordinates this close are one level, as in a table of a few digits. */
#define SAME_LEVEL 1e-4

typedef struct {
    double place;
    size_t points;
    size_t label, varying; /* one of its labels, and the bits in which the others differ */
} level;

static int by_place(const void *a, const void *b)
{
    const level *const one = a, *const other = b;
    if (one->place != other->place)
        return one->place < other->place ? -1 : 1;
    return one->label < other->label ? -1 : 1;
}

static bl_status find_levels(const double *coordinates, size_t size, bl_arena *arena,
                             level **levels, size_t *count, bl_error *error)
{
    level *all;
    BL_NEW(all, size, arena, error);
    for (size_t k = 0; k < size; k++)
        all[k] = (level){coordinates[k], .label = k};
    qsort(all, size, sizeof *all, by_place);
    *count = 0;
    for (size_t n = 0; n < size; n++) {
        if (n == 0 || all[n].place > all[*count - 1].place + SAME_LEVEL)
            all[(*count)++] = all[n];
        all[*count - 1].points++;
        all[*count - 1].varying |= all[*count - 1].label ^ all[n].label;
    }
    *levels = all;
    return BL_OK;
}

static size_t value_of(const bl_subset_axis *axis, level at, size_t label_bits)
{
    size_t value = 0;
    for (size_t b = 0; b < axis->bits.bits; b++)
        value = value << 1 | bl_label_bit(at.label, axis->bits.label_bit[b], label_bits);
    return value;
}

/* Where levels of one value lie within three of each other, the second nearest counts. They then
 * alternate between two classes. */
static bl_status sort_into_classes(const level *levels, size_t count, size_t label_bits,
                                   bl_subset_axis *axis, bl_arena *arena, bl_error *error)
{
    const size_t values = (size_t)1 << axis->bits.bits;
    size_t most = 0, placed = 0;
    axis->split = 1;
    if (2 * values <= (size_t)1 << label_bits)
        for (size_t n = 1; n < count; n++)
            for (size_t near = n - BL_MIN(n, (size_t)3); near < n; near++)
                if (value_of(axis, levels[near], label_bits) ==
                    value_of(axis, levels[n], label_bits))
                    axis->split = 2;
    BL_NEW(axis->class_start, values * axis->split + 1, arena, error);
    BL_NEW(axis->levels, count, arena, error);
    BL_NEW(axis->log_shares, count, arena, error);
    for (size_t n = 0; n < count; n++)
        most = BL_MAX(most, levels[n].points);
    for (size_t class = 0; class < values * axis->split; class ++) {
        for (size_t n = 0, met = 0; n < count; n++) {
            if (value_of(axis, levels[n], label_bits) == class / axis->split &&
                met++ % axis->split == class % axis->split) {
                axis->levels[placed] = (float)levels[n].place;
                axis->log_shares[placed++] = (float)log((double)levels[n].points / (double)most);
            }
        }
        axis->class_start[class + 1] = placed;
    }
    return BL_OK;
}

static bl_status find_axes(const bl_constellation *points, bl_subsets *subsets, bl_arena *arena,
                           bl_error *error)
{
    size_t open = ((size_t)1 << subsets->coded_bits) - 1;
    for (size_t a = 0; a < 2; a++) {
        bl_subset_axis *const axis = &subsets->axes[a];
        level *levels;
        size_t count, shared = open;
        BL_TRY(find_levels(a ? points->q : points->i, points->size, arena, &levels, &count, error));
        /* Where hardly any points share a level, the other axis knows much about these bits. */
        for (size_t n = 0; n < count; n++)
            shared &= count * count > 4 * points->size ? 0 : ~levels[n].varying;
        for (size_t b = 0; b < points->bits; b++)
            if (bl_label_bit(shared, b, points->bits))
                axis->bits.label_bit[axis->bits.bits++] = b;
        open &= ~shared;
        BL_TRY(sort_into_classes(levels, count, points->bits, axis, arena, error));
    }
    subsets->has_axes = open == 0;
    return BL_OK;
}

bl_status bl_subsets_create(const bl_constellation *points, const bl_mapper *mapper,
                            size_t coded_bits, bl_arena *arena, const bl_subsets **out,
                            bl_error *error)
{
    bl_subsets *subsets;
    BL_NEW(subsets, 1, arena, error);
    *subsets = (bl_subsets){points->bits, coded_bits, mapper->i, .q = mapper->q};
    *out = subsets;
    return find_axes(points, subsets, arena, error);
}
