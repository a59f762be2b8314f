#include "codec/permutation_file.h"

#include "text/document.h"
#include "text/vocabulary.h"

#include <string.h>

#define MAX_PERMUTATION_BYTES ((size_t)64 << 20)

typedef struct {
    size_t place, line;
} entry;

typedef struct {
    const char *file;
    entry *entries;
    size_t count;
} list;

#define EXPECTED \
    "expected one list that gives, for each bit that leaves, the place at which it came in"

/* The same numbers may stand for the inverse, or for cycles. Python's tuple is one pair of round
 * brackets with ", " inside. */
static bl_status check_notation(const bl_text *text, const bl_header *header, bl_error *error)
{
    const char *const sources = "source src from input perm permutation pi p order interleaver "
                                "index place position address value k n bit unnamed#";
    const bl_mention
        source = bl_header_mention(header, "source src", ""),
        other = bl_header_mention(
            header,
            "destination destinations dest dst goes_to inverse inv deinterleaver cycle_notation",
            "");
    const char *const open = strchr(text->rest, '(');
    const bool is_tuple = open && strstr(open, ", ") && !strchr(open + 1, '(');
    if (other.first && (!source.first || other.first < source.first))
        return BL_REFUSE(error, "%s:%zu: '%s' may mean another notation; " EXPECTED, text->name,
                         other.line, other.word);
    const bl_meaning name = bl_meaning_of(header->cells[!header->has_index], &sources, 1);
    if (text->drops_index && header->count + header->has_index == 2 && *name.unknown)
        return BL_REFUSE(error, "%s:%zu: '%s' is not understood; " EXPECTED, text->name,
                         header->line, name.unknown);
    if (bl_text_has(text, is_tuple ? "[{" : "([{"))
        return BL_REFUSE(error, "%s:%zu: its brackets may be cycles; " EXPECTED, text->name,
                         text->line + 1);
    return BL_OK;
}

/* Stops at `most` numbers, which is more than a good file has. */
static bl_status read_list(const char *path, size_t most, bl_arena *arena, list *out,
                           bl_error *error)
{
    bl_document document;
    bl_variable *variable;
    bl_header header;
    bl_row row;
    BL_TRY(bl_document_read(path, MAX_PERMUTATION_BYTES, arena, &document, error));
    BL_TRY(bl_document_one(&document, BL_TAKES_PLAIN, &variable, error));
    bl_text *const text = &variable->text;
    *out = (list){.file = text->name};
    BL_NEW(out->entries, most, arena, error);
    BL_TRY(bl_text_read_matrix_header(text, 0, &header, error));
    BL_TRY(check_notation(text, &header, error));
    for (size_t widest = 0; bl_text_next_row(text, &row);) {
        widest = BL_MAX(widest, row.count);
        const bool is_matrix = text->source_lines && !variable->is_flat && text->rows_read > 1;
        if ((is_matrix && widest > 1) || text->rest_of_line || row.has_inner_rows)
            return BL_REFUSE_AT(text, error,
                                "these rows may be cycles, or be read by columns; " EXPECTED);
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
