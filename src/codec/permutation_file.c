#include "codec/permutation_file.h"

#include "text/document.h"

#define MAX_PERMUTATION_BYTES ((size_t)64 << 20)

typedef struct {
    size_t place, line;
} entry;

typedef struct {
    const char *file;
    entry *entries;
    size_t count;
} list;

/* Stops at `most` numbers, which is more than a good file has. */
static bl_status read_list(const char *path, size_t most, bl_arena *arena, list *out,
                           bl_error *error)
{
    bl_document document;
    bl_variable *variable;
    bl_row row;
    BL_TRY(bl_document_read(path, MAX_PERMUTATION_BYTES, arena, &document, error));
    BL_TRY(bl_document_one(&document, BL_TAKES_PLAIN, &variable, error));
    bl_text *const text = &variable->text;
    *out = (list){.file = text->name};
    BL_NEW(out->entries, most, arena, error);
    BL_TRY(bl_text_read_matrix_header(text, 0, &(bl_header){0}, error));
    while (bl_text_next_row(text, &row)) {
        for (size_t f = 0; f < row.count && out->count < most; f++) {
            entry *const own = &out->entries[out->count++];
            own->line = text->line;
            if (!bl_parse_size(row.fields[f], UINT32_MAX, &own->place))
                return BL_REFUSE_AT(text, error, "'%.40s' is not a place in a frame",
                                    row.fields[f]);
        }
    }
    return BL_OK;
}

static size_t times_listed(const list *l, size_t place)
{
    size_t times = 0;
    for (size_t n = 0; n < l->count; n++)
        times += l->entries[n].place == place;
    return times;
}

/* AFF3CT starts with the number of permutations and their size, and others with the size alone. */
static bl_status pass_sizes(list *l, size_t length, size_t padded, bl_error *error)
{
    const entry *const e = l->entries;
    size_t passed = 0;
    if (l->count < 3)
        return BL_OK;
    const bool is_first_alone = e[0].line < e[1].line;
    if (e[0].place == 1 && e[1].place == l->count - 2 && times_listed(l, 1) > 1) {
        passed = 2;
    } else if (is_first_alone && e[1].line < e[2].line && e[0].place > 0 && l->count > padded &&
               (e[0].place == 1 ? e[1].place > padded
                                : e[1].place == length || e[1].place == padded)) {
        return BL_REFUSE(error,
                         "%s:%zu: it announces %zu permutations of %zu places; expected one of %zu",
                         l->file, e[0].line, e[0].place, e[1].place, length);
    } else if (e[0].place == l->count - 1 && l->count > length && times_listed(l, l->count) == 0) {
        const bool may_be_place = l->count == padded && times_listed(l, e[0].place) == 1;
        if (may_be_place && is_first_alone && e[0].place == length)
            return BL_REFUSE(error,
                             "%s:%zu: %zu may be the size, or the place of the padding; start the "
                             "file with the lines 1 and the size",
                             l->file, e[0].line, e[0].place);
        passed = !may_be_place;
    }
    l->entries += passed;
    l->count -= passed;
    return BL_OK;
}

bl_status bl_permutation_read(const char *path, size_t length, size_t padded, bl_arena *arena,
                              uint32_t **order, bl_error *error)
{
    list l;
    size_t *line_of;
    BL_TRY(read_list(path, padded + 4, arena, &l, error));
    BL_TRY(pass_sizes(&l, length, padded, error));
    BL_NEW(*order, padded, arena, error);
    BL_NEW(line_of, padded + 1, arena, error);
    for (const entry *own = l.entries; own < l.entries + l.count; own++) {
        if (own->place > padded)
            return BL_REFUSE(error, "%s:%zu: '%zu' is not a place in a frame of %zu bits", l.file,
                             own->line, own->place, length);
        if (line_of[own->place])
            return BL_REFUSE(
                error,
                "%s:%zu: %zu is already on line %zu; expected each place once, and nothing else",
                l.file, own->line, own->place, line_of[own->place]);
        line_of[own->place] = own->line;
    }
    if (l.count != length && l.count != padded)
        return BL_REFUSE(error, "%s: %zu numbers, for a frame of %zu bits", path, l.count, length);
    const size_t first = line_of[0] ? 0 : 1;
    for (size_t place = first; place < first + l.count; place++)
        if (!line_of[place])
            return BL_REFUSE(error, "%s: the place %zu is missing", path, place);
    for (size_t n = 0; n < padded; n++)
        (*order)[n] = (uint32_t)(n < l.count ? l.entries[n].place - first : n);
    return BL_OK;
}
