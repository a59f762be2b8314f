#include "codec/interleaver.h"

#include "codec/permutation_file.h"
#include "core/random.h"
#include "text/file.h"

#include <string.h>

static bl_status make_identity(bl_interleaver *interleaver, bl_arena *arena, bl_error *error)
{
    BL_NEW(interleaver->source, interleaver->bits * interleaver->symbols, arena, error);
    for (size_t b = 0; b < interleaver->bits; b++)
        for (size_t s = 0; s < interleaver->symbols; s++)
            interleaver->source[b * interleaver->symbols + s] =
                (uint32_t)(s * interleaver->bits + b);
    return BL_OK;
}

static bl_status read_column_order(const char *order, bl_interleaver *interleaver, bl_error *error)
{
    static const char digits[] = "0123456789abcdef";
    const size_t bits = interleaver->bits;
    if (order[strspn(order, digits)] != '\0')
        return BL_REFUSE(error,
                         "unknown interleaver '%.40s'; choose from standard, none, random, "
                         "columns, a column order such as 210, or a file",
                         order);
    for (size_t column = 0; column < bits; column++) {
        const char *const place = strchr(order, digits[column]);
        if (!place || strlen(order) != bits)
            return BL_REFUSE(error,
                             "with %zu bits a symbol the column order '%.40s' must hold "
                             "each of %.*s once",
                             bits, order, (int)bits, digits);
        interleaver->column[place - order] = column;
    }
    return BL_OK;
}

static bl_status read_file(const char *path, size_t length, bl_interleaver *interleaver,
                           bl_arena *arena, bl_error *error)
{
    const size_t padded = interleaver->bits * interleaver->symbols;
    uint32_t *order;
    BL_TRY(bl_permutation_read(path, length, padded, arena, &order, error));
    BL_TRY(make_identity(interleaver, arena, error));
    for (size_t n = 0; n < padded; n++)
        interleaver->source[n] = order[interleaver->source[n]];
    interleaver->is_from_file = true;
    return BL_OK;
}

bl_status bl_interleaver_create(const char *kind, uint64_t seed, size_t bits, size_t length,
                                bl_arena *arena, const bl_interleaver **out, bl_error *error)
{
    const size_t symbols = bl_round_up(length, bits) / bits;
    bl_interleaver *interleaver;
    BL_NEW(interleaver, 1, arena, error);
    *interleaver = (bl_interleaver){bits, symbols, .is_identity = strcmp(kind, "none") == 0};
    *out = interleaver;
    if (strcmp(kind, "columns") == 0 || (interleaver->is_identity && bits == 1)) {
        for (size_t b = 0; b < bits; b++)
            interleaver->column[b] = b;
        return BL_OK;
    }
    if (interleaver->is_identity)
        return make_identity(interleaver, arena, error);
    if (strcmp(kind, "random") == 0) {
        BL_TRY(make_identity(interleaver, arena, error));
        return bl_shuffle(interleaver->source, bits * symbols, &(bl_random){.seed = seed}, arena,
                          error);
    }
    if (*bl_path_extension(kind) ||
        (kind[strspn(kind, "0123456789abcdef")] && bl_file_exists(kind)))
        return read_file(kind, length, interleaver, arena, error);
    return read_column_order(kind, interleaver, error);
}

size_t bl_interleaver_source(const bl_interleaver *interleaver, size_t bit, size_t symbol)
{
    return interleaver->source ? interleaver->source[bit * interleaver->symbols + symbol]
                               : interleaver->column[bit] * interleaver->symbols + symbol;
}

static bl_status new_table(const bl_interleaver *like, bl_arena *arena, bl_interleaver **out,
                           bl_error *error)
{
    BL_NEW(*out, 1, arena, error);
    **out = (bl_interleaver){like->bits, like->symbols, .is_from_file = like->is_from_file,
                             .has_repeats = like->has_repeats};
    BL_NEW((*out)->source, like->bits * like->symbols, arena, error);
    return BL_OK;
}

bl_status bl_interleaver_pick(const bl_interleaver *first, const uint32_t *positions, size_t count,
                              size_t end, bl_arena *arena, const bl_interleaver **out,
                              bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_interleaver *both;
    bool *is_taken;
    BL_TRY(new_table(first, arena, &both, error));
    BL_NEW(is_taken, bl_interleaver_room(end), &scratch, error);
    for (size_t n = 0; n < both->bits * both->symbols; n++) {
        const size_t bit = bl_interleaver_source(first, n / both->symbols, n % both->symbols);
        both->source[n] = bit < count ? positions[bit] : (uint32_t)(end + bit - count);
        both->has_repeats |= both->source[n] < end && is_taken[both->source[n]];
        is_taken[both->source[n]] = true;
    }
    *out = both;
    return BL_OK;
}

bl_status bl_interleaver_in_turn(const bl_interleaver *first, size_t times, bl_arena *arena,
                                 const bl_interleaver **out, bl_error *error)
{
    const size_t symbols = first->symbols, length = first->bits * symbols;
    bl_interleaver longer = *first, *all;
    longer.symbols *= times;
    BL_TRY(new_table(&longer, arena, &all, error));
    for (size_t b = 0; b < all->bits; b++)
        for (size_t s = 0; s < all->symbols; s++)
            all->source[b * all->symbols + s] =
                (uint32_t)(s / symbols * length + bl_interleaver_source(first, b, s % symbols));
    *out = all;
    return BL_OK;
}

bl_status bl_interleaver_move_symbols(const bl_interleaver *first, const uint32_t *to,
                                      bl_arena *arena, const bl_interleaver **out, bl_error *error)
{
    bl_interleaver *both;
    BL_TRY(new_table(first, arena, &both, error));
    for (size_t b = 0; b < both->bits; b++)
        for (size_t s = 0; s < both->symbols; s++)
            both->source[b * both->symbols + to[s]] = (uint32_t)bl_interleaver_source(first, b, s);
    *out = both;
    return BL_OK;
}

/* QPSK without an interleaver is common enough for loops of its own, which compilers vectorise. */
static bool is_pairs(const bl_interleaver *interleaver)
{
    return interleaver->is_identity && interleaver->bits == 2;
}

void bl_interleave(const bl_interleaver *interleaver, const uint8_t *restrict codeword,
                   uint8_t *restrict planes, size_t stride)
{
    const size_t symbols = interleaver->symbols;
    const uint32_t *const source = interleaver->source;
    if (is_pairs(interleaver)) {
        for (size_t s = 0; s < symbols; s++) {
            planes[s] = codeword[2 * s];
            planes[stride + s] = codeword[2 * s + 1];
        }
        return;
    }
    for (size_t b = 0; b < interleaver->bits; b++) {
        if (!source)
            memcpy(planes + b * stride, codeword + interleaver->column[b] * symbols, symbols);
        else
            for (size_t s = 0; s < symbols; s++)
                planes[b * stride + s] = codeword[source[b * symbols + s]];
    }
}

void bl_interleave_llrs(const bl_interleaver *interleaver, const float *llrs, float *planes,
                        size_t stride)
{
    for (size_t b = 0; b < interleaver->bits; b++)
        for (size_t s = 0; s < interleaver->symbols; s++)
            planes[b * stride + s] = llrs[bl_interleaver_source(interleaver, b, s)];
}

static void add_up_repeats(const bl_interleaver *interleaver, const float *restrict planes,
                           size_t stride, float *restrict llrs)
{
    const size_t symbols = interleaver->symbols;
    const uint32_t *const source = interleaver->source;
    for (size_t n = 0; n < interleaver->bits * symbols; n++)
        llrs[source[n]] = 0;
    for (size_t b = 0; b < interleaver->bits; b++)
        for (size_t s = 0; s < symbols; s++)
            llrs[source[b * symbols + s]] += planes[b * stride + s];
}

void bl_deinterleave(const bl_interleaver *interleaver, const float *restrict planes, size_t stride,
                     float *restrict llrs)
{
    const size_t symbols = interleaver->symbols;
    const uint32_t *const source = interleaver->source;
    if (interleaver->has_repeats) {
        add_up_repeats(interleaver, planes, stride, llrs);
        return;
    }
    if (is_pairs(interleaver)) {
        for (size_t s = 0; s < symbols; s++) {
            llrs[2 * s] = planes[s];
            llrs[2 * s + 1] = planes[stride + s];
        }
        return;
    }
    for (size_t b = 0; b < interleaver->bits; b++) {
        if (!source)
            memcpy(llrs + interleaver->column[b] * symbols, planes + b * stride,
                   symbols * sizeof *llrs);
        else
            for (size_t s = 0; s < symbols; s++)
                llrs[source[b * symbols + s]] = planes[b * stride + s];
    }
}
