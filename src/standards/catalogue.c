#include "standards/catalogue.h"

#include "points/named.h"
#include "standards/standard.h"
#include "text/file.h"

#include <stdlib.h>
#include <string.h>

bl_status bl_catalogue_open_table(const char *path, bl_arena *arena, bl_text *text, bl_error *error)
{
    bl_row header;
    BL_TRY(bl_text_from_data(path, arena, text, error));
    bl_text_next_row(text, &header);
    return BL_OK;
}

bl_status bl_catalogue_find_row(const char *path, const char *name, bl_arena *arena, bl_row *row,
                                bl_error *error)
{
    bl_text text;
    BL_TRY(bl_catalogue_open_table(path, arena, &text, error));
    while (bl_text_next_row(&text, row))
        if (strcmp(row->fields[0], name) == 0)
            return BL_OK;
    *row = (bl_row){0};
    return BL_OK;
}

bl_status bl_catalogue_load(bl_arena *arena, bl_catalogue *catalogue, bl_error *error)
{
    bl_text text;
    bl_row row;
    *catalogue = (bl_catalogue){0};
    BL_TRY(bl_catalogue_open_table("modcods.tsv", arena, &text, error));
    while (bl_text_next_row(&text, &row)) {
        BL_GROW(catalogue->modcods, catalogue->modcod_count, arena, error);
        catalogue->modcods[catalogue->modcod_count++] =
            (bl_modcod){row.fields[0], row.fields[1], row.fields[2], row.fields[3],
                        strtoul(row.fields[4], NULL, 10)};
    }
    BL_TRY(bl_catalogue_open_table("codes.tsv", arena, &text, error));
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

bl_status bl_catalogue_read_code(const char *name, bl_code_options options, bl_arena *arena,
                                 const bl_ldpc **out, bl_error *error)
{
    const char *path;
    bl_document document;
    BL_TRY(bl_arena_format(arena, &path, error, "ldpc/%s.txt", name));
    BL_TRY(bl_document_from_data(path, arena, &document, error));
    return bl_code_read(&document, &options, arena, out, error);
}

bl_status bl_catalogue_code(const bl_catalogue *catalogue, const char *name,
                            const bl_code_options *options, bl_arena *arena, const bl_ldpc **out,
                            bl_error *error)
{
    const bl_code_options none = {0};
    size_t index;
    bl_document document;
    if (bl_is_code_file(name)) {
        BL_TRY(bl_document_read(name, BL_MAX_CODE_BYTES, arena, &document, error));
        return bl_code_read(&document, options ? options : &none, arena, out, error);
    }
    BL_TRY(bl_names_find(bl_catalogue_code_names(catalogue), "code", name, &index, error));
    const bl_standard *const standard = bl_standard_of(name);
    if (standard && standard->create_code)
        return standard->create_code(name, arena, out, error);
    return bl_catalogue_read_code(name, (bl_code_options){.rows = BL_ROWS_PLAIN}, arena, out,
                                  error);
}

bool bl_catalogue_has_bch(const bl_catalogue *catalogue, const char *name)
{
    size_t index;
    return !bl_is_code_file(name) &&
           bl_names_contain(bl_catalogue_code_names(catalogue), name, &index) &&
           catalogue->codes[index].bch_t > 0;
}

bl_status bl_catalogue_bch(const bl_catalogue *catalogue, const char *name, size_t n,
                           bl_arena *arena, const bl_bch **out, bl_error *error)
{
    size_t index;
    if (!bl_names_contain(bl_catalogue_code_names(catalogue), name, &index))
        return BL_REFUSE(error, "only the built-in codes have a BCH code");
    if (catalogue->codes[index].bch_t == 0)
        return BL_REFUSE(error, "%s has no BCH code", name);
    return bl_bch_create(n, catalogue->codes[index].bch_t, catalogue->codes[index].bch_field, arena,
                         out, error);
}

bool bl_catalogue_has_constellation(const bl_catalogue *catalogue, const char *name)
{
    size_t index;
    return bl_names_contain(bl_named_constellations, name, &index) ||
           bl_names_contain(bl_catalogue_modcod_names(catalogue), name, &index);
}

static bl_status read_file(const bl_catalogue *catalogue, const char *name,
                           const bl_points_options *options, bl_arena *arena,
                           const bl_constellation **out, bl_error *error)
{
    const char *const extension = bl_path_extension(name),
                      *const colon = extension + strcspn(extension, ":"), *path;
    size_t row = 0;
    bl_document document;
    if (!catalogue->read_stored ||
        (!bl_starts_with(extension, ".h5") && !bl_starts_with(extension, ".hdf5"))) {
        BL_TRY(bl_document_read(name, BL_MAX_CONSTELLATION_BYTES, arena, &document, error));
        return bl_constellation_read(&document, options, arena, out, error);
    }
    if (options->columns || options->labels)
        return BL_REFUSE(error, "%s: a results file takes no point_columns or point_labels", name);
    if (*colon && (!bl_parse_size(colon + 1, INT32_MAX, &row) || row == 0))
        return BL_REFUSE(error, "%s: expected a row, from 1, after the colon", name);
    BL_TRY(bl_arena_format(arena, &path, error, "%.*s", (int)(colon - name), name));
    return catalogue->read_stored(path, row, arena, out, error);
}

static bl_status find_constellation(const bl_catalogue *catalogue, const char *name,
                                    const bl_points_options *options, bl_arena *arena,
                                    const bl_constellation **out, bl_error *error)
{
    if (!bl_catalogue_has_constellation(catalogue, name) &&
        (bl_file_exists(name) || *bl_path_extension(name)))
        return read_file(catalogue, name, options, arena, out, error);
    size_t index;
    if (strchr(name, '/')) {
        const bl_modcod *modcod;
        BL_TRY(bl_catalogue_modcod(catalogue, name, &modcod, error));
        const bl_standard *const standard = bl_standard_of(name);
        name = modcod->constellation;
        if (standard->create_points)
            return standard->create_points(name, arena, out, error);
        if (!bl_names_contain(bl_named_constellations, name, &index)) {
            const bl_points_options whole = {.symmetry = BL_SYMMETRY_NONE};
            bl_document document;
            BL_TRY(bl_arena_format(arena, &name, error, "constellations/%s.csv", name));
            BL_TRY(bl_document_from_data(name, arena, &document, error));
            return bl_constellation_read(&document, &whole, arena, out, error);
        }
    }
    BL_TRY(bl_names_find(bl_named_constellations, "constellation", name, &index, error));
    return bl_named_constellation(index, (bl_cross_options){0}, arena, out, error);
}

bl_status bl_catalogue_constellation(const bl_catalogue *catalogue, const char *name,
                                     const bl_points_options *options, bl_arena *arena,
                                     const bl_constellation **out, bl_error *error)
{
    const bl_points_options given = options ? *options : (bl_points_options){0};
    size_t index;
    if (options && bl_is_cross(name) && bl_names_contain(bl_named_constellations, name, &index))
        return bl_named_constellation(index, given.cross, arena, out, error);
    BL_TRY_AT(find_constellation(catalogue, name, &given, arena, out, error), error,
              "constellation");
    return BL_OK;
}
