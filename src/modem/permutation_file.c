#include "modem/permutation_file.h"

#include "core/text.h"

#define MAX_PERMUTATION_BYTES ((size_t)64 << 20)

bl_status bl_permutation_read(const char *path, size_t length, size_t padded, bl_arena *arena,
                              uint32_t **order, bl_error *error)
{
    bl_text text;
    bl_row row;
    size_t *line_of, count = 0, place;
    BL_TRY(bl_text_from_file(path, MAX_PERMUTATION_BYTES, arena, &text, error));
    BL_NEW(*order, padded + 1, arena, error);
    BL_NEW(line_of, padded + 1, arena, error);
    for (bl_text_read_header(&text, 0, &(bl_header){0}); bl_text_next_row(&text, &row);) {
        for (size_t f = 0; f < row.count; f++) {
            if (!bl_parse_size(row.fields[f], padded, &place))
                return BL_REFUSE_AT(&text, error, "'%.40s' is not a place in a frame of %zu bits",
                                    row.fields[f], length);
            if (line_of[place])
                return BL_REFUSE_AT(
                    &text, error,
                    "%zu is already on line %zu; expected each place once, and nothing else", place,
                    line_of[place]);
            line_of[place] = text.line;
            (*order)[count++] = (uint32_t)place;
        }
    }
    if (count != length && count != padded)
        return BL_REFUSE(error, "%s: %zu numbers, for a frame of %zu bits", path, count, length);
    const size_t first = line_of[0] ? 0 : 1;
    for (place = first; place < first + count; place++)
        if (!line_of[place])
            return BL_REFUSE(error, "%s: the place %zu is missing", path, place);
    for (size_t n = 0; n < padded; n++)
        (*order)[n] = (uint32_t)(n < count ? (*order)[n] - first : n);
    return BL_OK;
}
