/* DVB's address tables: for each block of information bits, a row of the checks that its first bit
 * is in. The lines "n N", "k K" and "q Q" may come first.
 *
 * A further line "m1 M1" makes it ATSC 3.0's type A (A/322, clause 6.1.3.1). The staircase then has
 * only the first M1 checks, its parity blocks have rows too, and every other check has a parity bit
 * of its own. */
#include "fec/code_reader.h"

#include <strings.h>

typedef struct {
    size_t n, k, q, m1; /* 0 where not given */
} sizes;

static bl_status read_sizes(bl_code_reader *r, sizes *given, bl_error *error)
{
    static const char *const keys[] = {"n", "k", "q", "m1"};
    size_t *const values[] = {&given->n, &given->k, &given->q, &given->m1};
    *given = (sizes){r->n ? r->n : r->options->length, r->k, .q = r->q};
    for (size_t key = 0; key < BL_COUNT(keys) && r->row.count; key++) {
        if (strcasecmp(r->row.fields[0], keys[key]) != 0)
            continue;
        if (r->row.count != 2 || !bl_parse_size(r->row.fields[1], BL_LDPC_MAX_N, values[key]))
            return BL_REFUSE_AT(r->text, error, "expected '%s' and a number up to %zu", keys[key],
                                BL_LDPC_MAX_N);
        bl_text_next_row(r->text, &r->row);
        r->has_sizes = true;
    }
    return given->n ? BL_OK
                    : BL_REFUSE_AT(r->text, error,
                                   "an address table needs the line 'n N', or a code_length");
}

/* Until the number of layers is known, an entry holds its line as its layer and its address as its
 * shift. */
static bl_status read_rows(bl_code_reader *r, size_t n, size_t *blocks, bl_error *error)
{
    bl_number_rows rows;
    BL_TRY(bl_read_number_rows(r, n, "an address below n - k", &rows, error));
    *blocks = 0;
    for (size_t at = 0, start = 0; at < rows.count; at++) {
        const bl_listed *const item = &rows.items[at];
        start = item->starts_row ? at : start;
        *blocks += item->starts_row;
        if ((*blocks + 1) * r->draft.z > n || at - start == BL_LDPC_MAX_CHECK_DEGREE)
            return BL_REFUSE(error, "%s:%u: too many addresses for a code of %zu bits",
                             r->text->name, item->line, n);
        for (size_t earlier = start; earlier < at; earlier++)
            if (rows.items[earlier].value == item->value)
                return BL_REFUSE(error, "%s:%u: the address %u is there twice", r->text->name,
                                 item->line, item->value);
        BL_TRY(bl_code_reader_add(r, item->line, *blocks - 1, item->value, error));
    }
    return BL_OK;
}

/* Check j of the staircase has parity bits j - 1 and j, and any later check parity bit j. */
static bl_status add_parity(bl_code_reader *r, size_t first_block, bl_error *error)
{
    const size_t stairs = r->draft.staircase_layers, z = r->draft.z;
    for (size_t t = 0; t < r->draft.layers; t++) {
        if (t < stairs)
            BL_TRY(bl_code_reader_add(r, t, first_block + (t + stairs - 1) % stairs,
                                      t == 0 ? z - 1 : 0, error));
        BL_TRY(bl_code_reader_add(r, t, first_block + t, 0, error));
    }
    return BL_OK;
}

/* In a part of q layers, address a joins element e of its block to check (a + e q) mod (q z), which
 * is element (a div q + e) mod z of layer a mod q. */
static bl_status add_address(bl_code_reader *r, const bl_ldpc_entry *entry, bl_error *error)
{
    const size_t z = r->draft.z, layers = r->draft.layers, stairs = r->draft.staircase_layers;
    const size_t block = entry->circulant.block, address = entry->circulant.shift;
    if (address >= layers * z)
        return BL_REFUSE(error, "%s:%u: the address %zu is not below n - k, which is %zu",
                         r->text->name, entry->layer, address, layers * z);
    const size_t first = address < stairs * z ? 0 : stairs;
    if (first == 0 && block + layers >= r->draft.blocks)
        return BL_REFUSE(error, "%s:%u: the address %zu of a parity block is below m1",
                         r->text->name, entry->layer, address);
    const size_t q = BL_MAX(first ? layers - stairs : stairs, (size_t)1),
                 within = address - first * z;
    return bl_code_reader_add(r, first + within % q, block, (z - within / q) % z, error);
}

bl_status bl_read_addresses(bl_code_reader *r, bl_error *error)
{
    sizes given;
    size_t rows;
    BL_TRY(read_sizes(r, &given, error));
    const size_t z = r->options->circulant_size ? r->options->circulant_size
                     : r->z                     ? r->z
                     : given.q && given.k && given.k < given.n
                         ? BL_MAX((given.n - given.k) / given.q, (size_t)1)
                         : BL_STAIRCASE_Z;
    r->draft.z = z;
    BL_TRY(read_rows(r, given.n, &rows, error));
    if (given.m1 && (given.m1 % z != 0 || given.m1 / z < 2 || given.m1 / z >= rows))
        return BL_REFUSE_AT(r->text, error,
                            "m1 must be at least 2 blocks of %zu bits, and fewer than the %zu rows",
                            z, rows);
    const size_t blocks = rows - given.m1 / z, layers = given.n / z - blocks;
    if (given.n % z != 0 || blocks == 0 || layers < 2 || (given.k && given.k != blocks * z) ||
        (given.q && given.q != layers))
        return BL_REFUSE_AT(
            r->text, error,
            "%zu rows of %zu bits do not fit: n must be k + %zu q, with q at least 2", blocks, z,
            z);

    const bl_ldpc_draft read = r->draft;
    r->draft = (bl_ldpc_draft){z, given.n / z, layers,
                               .staircase_layers = given.m1 ? given.m1 / z : layers,
                               .has_transposed_parity = !given.m1};
    BL_TRY(add_parity(r, blocks, error));
    for (size_t e = 0; e < read.count; e++)
        BL_TRY(add_address(r, &read.entries[e], error));
    return BL_OK;
}
