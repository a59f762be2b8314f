#include "link/catalogue.h"

#include "core/file.h"
#include "modem/constellation_csv.h"
#include "modem/named.h"

#include <stdlib.h>
#include <string.h>

#define MAX_CONSTELLATION_BYTES ((size_t)16 << 20)

static bl_status open_table(const char *path, bl_arena *arena, bl_text *text, bl_error *error)
{
    bl_row header;
    BL_TRY(bl_text_from_data(path, arena, text, error));
    bl_text_next_row(text, &header);
    return BL_OK;
}

bl_status bl_catalogue_load(bl_arena *arena, bl_catalogue *catalogue, bl_error *error)
{
    bl_text text;
    bl_row row;
    *catalogue = (bl_catalogue){0};
    BL_TRY(open_table("modcods.tsv", arena, &text, error));
    while (bl_text_next_row(&text, &row)) {
        BL_GROW(catalogue->modcods, catalogue->modcod_count, arena, error);
        catalogue->modcods[catalogue->modcod_count++] =
            (bl_modcod){row.fields[0], row.fields[1], row.fields[2], row.fields[3],
                        strtoul(row.fields[4], NULL, 10)};
    }
    BL_TRY(open_table("codes.tsv", arena, &text, error));
    while (bl_text_next_row(&text, &row)) {
        BL_GROW(catalogue->codes, catalogue->code_count, arena, error);
        catalogue->codes[catalogue->code_count++] =
            (bl_code_entry){row.fields[0], strtoul(row.fields[1], NULL, 10),
                            (uint32_t)strtoul(row.fields[2], NULL, 16)};
    }
    return BL_OK;
}

bl_names bl_catalogue_modcod_names(const bl_catalogue *catalogue)
{
    return (bl_names){catalogue->modcods, catalogue->modcod_count, sizeof(bl_modcod)};
}

bl_names bl_catalogue_code_names(const bl_catalogue *catalogue)
{
    return (bl_names){catalogue->codes, catalogue->code_count, sizeof(bl_code_entry)};
}

bl_status bl_catalogue_modcod(const bl_catalogue *catalogue, const char *name,
                              const bl_modcod **out, bl_error *error)
{
    size_t index;
    BL_TRY(bl_names_find(bl_catalogue_modcod_names(catalogue), "MODCOD", name, &index, error));
    *out = &catalogue->modcods[index];
    return BL_OK;
}

bl_status bl_catalogue_twist(const bl_modcod *modcod, bl_arena *arena, bl_twist_table *table,
                             bl_error *error)
{
    bl_text text;
    bl_row row;
    BL_TRY(open_table("dvbt2-interleavers.tsv", arena, &text, error));
    while (bl_text_next_row(&text, &row)) {
        if (strcmp(row.fields[0], modcod->name) != 0)
            continue;
        *table = (bl_twist_table){row.fields[1][0] == '1', .columns = (row.count - 2) / 2};
        for (size_t c = 0; c < table->columns; c++) {
            table->twist[c] = strtoul(row.fields[2 + c], NULL, 10);
            table->place[c] = strtoul(row.fields[2 + table->columns + c], NULL, 10);
        }
        return BL_OK;
    }
    return BL_FAIL(error, "%s has no interleaver table", modcod->name);
}

bl_status bl_catalogue_code(const bl_catalogue *catalogue, const char *name, bl_arena *arena,
                            const bl_ldpc **ldpc, const bl_bch **bch, bl_error *error)
{

    size_t index;
    const char *path;
    bl_text text;
    if (*bl_path_extension(name))
        return BL_REFUSE(
            error, "codes cannot be read from files; 'bicmlab list codes' names those built in");
    BL_TRY(bl_names_find(bl_catalogue_code_names(catalogue), "code", name, &index, error));
    BL_TRY(bl_arena_format(arena, &path, error, "ldpc/%s.txt", name));
    BL_TRY(bl_text_from_data(path, arena, &text, error));
    BL_TRY(bl_ldpc_read_addresses(&text, arena, ldpc, error));
    const bl_code_entry entry = catalogue->codes[index];
    return bch ? bl_bch_create((*ldpc)->k, entry.bch_t, entry.bch_field, arena, bch, error) : BL_OK;
}

bool bl_catalogue_has_constellation(const bl_catalogue *catalogue, const char *name)
{
    size_t index;
    return bl_names_contain(bl_named_constellations(), name, &index) ||
           bl_names_contain(bl_catalogue_modcod_names(catalogue), name, &index);
}

bl_status bl_catalogue_constellation(const bl_catalogue *catalogue, const char *name,
                                     bl_arena *arena, const bl_constellation **out, bl_error *error)
{
    const bool is_file = !bl_catalogue_has_constellation(catalogue, name) &&
                         (bl_file_exists(name) || *bl_path_extension(name));
    bl_text text;
    size_t index;
    if (is_file) {
        BL_TRY(bl_text_from_file(name, MAX_CONSTELLATION_BYTES, arena, &text, error));
    } else if (strchr(name, '/')) {
        const bl_modcod *modcod;
        const char *path;
        BL_TRY(bl_catalogue_modcod(catalogue, name, &modcod, error));
        if (bl_names_contain(bl_named_constellations(), modcod->constellation, &index))
            return bl_named_constellation(index, arena, out, error);
        BL_TRY(
            bl_arena_format(arena, &path, error, "constellations/%s.csv", modcod->constellation));
        BL_TRY(bl_text_from_data(path, arena, &text, error));
    } else {
        BL_TRY(bl_names_find(bl_named_constellations(), "constellation", name, &index, error));
        return bl_named_constellation(index, arena, out, error);
    }
    return bl_constellation_read_csv(&text, arena, out, error);
}
