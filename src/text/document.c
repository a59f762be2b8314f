#include "text/document.h"

#include "text/document_builder.h"
#include "text/encoding.h"
#include "text/file.h"

#include <string.h>

#define MAX_JOINED_BYTES ((size_t)16 << 20)

static bool is_mat_file(const char *bytes, size_t size)
{
    return bl_starts_with(bytes, "MATLAB ") && size >= 128 && memchr(bytes + 124, 0, 2);
}

static bl_status add_table(bl_document *document, const bl_text *text, bl_arena *arena,
                           bl_error *error)
{
    document->count = 1;
    BL_NEW(document->variables, 1, arena, error);
    document->variables[0] = (bl_variable){.name = "1", .text = *text};
    return BL_OK;
}

static bl_status read_text(bl_builder *builder, char *bytes, size_t size, bl_error *error)
{
    bl_document *const document = builder->document;
    char *content;
    bl_text text;
    BL_TRY(bl_make_utf8(document->path, bytes, size, builder->arena, &content, error));
    BL_TRY(bl_text_open(document->path, content, builder->arena, &text, error));
    if (strstr(content, "# name: ") && strstr(content, "\n# type: "))
        BL_TRY(bl_read_octave_text(builder, content, error));
    else
        BL_TRY(bl_read_literals(builder, content, error));
    return document->count ? bl_builder_finish(builder, error)
                           : add_table(document, &text, builder->arena, error);
}

static bl_status read_any_format(bl_builder *builder, char *bytes, size_t size, bl_error *error)
{
    const char *const path = builder->document->path;
    if (bl_starts_with(bytes, "PK\3\4"))
        return BL_REFUSE(error, "%s: an archive, such as .npz or .xlsx; save it as .npy or CSV",
                         path);
    if (bl_starts_with(bytes, "\x93NUMPY"))
        BL_TRY(bl_read_npy(builder, bytes, size, error));
    else if (is_mat_file(bytes, size))
        BL_TRY(bl_read_mat(builder, bytes, size, error));
    else
        return read_text(builder, bytes, size, error);
    return builder->document->count ? bl_builder_finish(builder, error)
                                    : BL_REFUSE(error, "%s: it holds no array", path);
}

static void join_names(const bl_document *document, char *names, size_t size)
{
    bl_names_join((bl_names){document->variables, document->count, sizeof(bl_variable)}, names,
                  size);
}

static bl_status choose(bl_document *document, const char *name, bl_error *error)
{
    for (size_t v = 0; v < document->count; v++) {
        if (strcmp(document->variables[v].name, name) != 0)
            continue;
        if (document->chosen)
            return BL_REFUSE(error, "%s: %s is there twice", document->path, name);
        document->chosen = &document->variables[v];
    }
    if (document->chosen)
        return BL_OK;
    char names[300];
    join_names(document, names, sizeof names);
    return BL_REFUSE(error, "%s: it has no array '%.60s', but %s", document->path, name, names);
}

bl_status bl_document_read(const char *name, size_t most_bytes, bl_arena *arena,
                           bl_document *document, bl_error *error)
{
    const char *const colon = bl_file_exists(name) ? NULL : strrchr(bl_path_name(name), ':');
    char *bytes;
    size_t size;
    *document = (bl_document){.path = name};
    if (colon)
        BL_TRY(bl_arena_format(arena, &document->path, error, "%.*s", (int)(colon - name), name));
    BL_TRY(bl_file_read(document->path, most_bytes, arena, &bytes, &size, error));
    /* Each byte of a matrix of bits takes two as text. */
    bl_builder builder = {.document = document, .arena = arena, .most_bytes = 2 * most_bytes};
    BL_TRY(read_any_format(&builder, bytes, size, error));
    return colon ? choose(document, colon + 1, error) : BL_OK;
}

bl_status bl_document_from_data(const char *path, bl_arena *arena, bl_document *document,
                                bl_error *error)
{
    bl_text text;
    BL_TRY(bl_text_from_data(path, arena, &text, error));
    *document = (bl_document){.path = text.name};
    return add_table(document, &text, arena, error);
}

bl_status bl_variable_check(const bl_variable *variable, bl_tolerance tolerance, bl_error *error)
{
    if (variable->obstacle)
        return BL_REFUSE(error, "%s: %s %s", variable->text.name, variable->name,
                         variable->obstacle);
    if (variable->is_sparse && tolerance != BL_TAKES_SPARSE)
        return BL_REFUSE(error, "%s: %s is sparse; save full(%s)", variable->text.name,
                         variable->name, variable->name);
    if (variable->has_factor && tolerance != BL_TAKES_FACTOR)
        return BL_REFUSE(error, "%s: the array %s has a factor; write the numbers that result",
                         variable->text.name, variable->name);
    return BL_OK;
}

bl_status bl_document_ask(const bl_document *document, bl_error *error)
{
    char names[300];
    join_names(document, names, sizeof names);
    return BL_REFUSE(error, "%s: it holds the arrays %s; choose one, as in %s:%s", document->path,
                     names, bl_path_name(document->path), document->variables[0].name);
}

bl_status bl_document_one(const bl_document *document, bl_tolerance tolerance, bl_variable **out,
                          bl_error *error)
{
    *out = document->chosen ? document->chosen : document->variables;
    if (!document->chosen && document->count > 1)
        return bl_document_ask(document, error);
    return bl_variable_check(*out, tolerance, error);
}

typedef struct {
    const char **fields;
    size_t *lines;
    size_t count;
} vector;

static bl_status read_vector(bl_variable *variable, bl_arena *arena, vector *out, bl_error *error)
{
    bl_text *const text = &variable->text;
    bl_header title;
    bl_row row;
    *out = (vector){0};
    BL_TRY(bl_variable_check(variable, BL_TAKES_PLAIN, error));
    BL_TRY(bl_text_read_header(text, 0, &title, error));
    while (bl_text_next_row(text, &row)) {
        if (text->rows_read > 1 && !variable->is_flat && out->count + row.count > text->rows_read)
            return BL_REFUSE_AT(text, error, "beside other arrays, %s must be a vector",
                                variable->name);
        for (size_t f = 0; f < row.count; f++, out->count++) {
            BL_GROW(out->fields, out->count, arena, error);
            BL_GROW(out->lines, out->count, arena, error);
            out->fields[out->count] = row.fields[f];
            out->lines[out->count] = text->line;
        }
    }
    return out->count ? bl_text_check_thousands(text, error)
                      : BL_REFUSE(error, "%s: %s is empty of numbers", text->name, variable->name);
}

static bl_status add_cell(bl_builder *builder, const char *cell, size_t line, bl_error *error)
{
    BL_TRY(bl_builder_add(builder, cell, strlen(cell), line, error));
    return bl_builder_add(builder, ", ", 2, line, error);
}

bl_status bl_document_join(const bl_document *document, const bl_variable *left_out,
                           bl_arena *arena, bl_text *table, bl_error *error)
{
    bl_document joined = {.path = document->path};
    bl_builder builder = {.document = &joined, .arena = arena, .most_bytes = MAX_JOINED_BYTES};
    vector *columns;
    size_t count = 0;
    BL_NEW(columns, document->count, arena, error);
    BL_TRY(bl_builder_add_variable(&builder, (bl_variable){0}, 0, builder.size, error));
    for (bl_variable *own = document->variables; own < document->variables + document->count;
         own++) {
        if (own == left_out)
            continue;
        BL_TRY(read_vector(own, arena, &columns[count], error));
        if (columns[count].count != columns[0].count)
            return BL_REFUSE(error, "%s: %s has %zu numbers, but the array before it %zu",
                             document->path, own->name, columns[count].count, columns[0].count);
        BL_TRY(add_cell(&builder, own->name, columns[count++].lines[0], error));
    }
    for (size_t r = 0; r < columns[0].count; r++) {
        BL_TRY(bl_builder_end_row(&builder, error));
        for (size_t c = 0; c < count; c++)
            BL_TRY(add_cell(&builder, columns[c].fields[r], columns[c].lines[r], error));
    }
    BL_TRY(bl_builder_finish(&builder, error));
    *table = joined.variables[0].text;
    return BL_OK;
}

const bl_scalar *bl_document_scalar(const bl_document *document, const char *names)
{
    /* As in a script, the last value of a name holds. */
    for (size_t s = document->scalar_count; s-- > 0;) {
        bl_header words;
        bl_header_split(document->scalars[s].name, &words);
        if (words.count == 1 && bl_is_among(words.cells[0], names))
            return &document->scalars[s];
    }
    return NULL;
}
