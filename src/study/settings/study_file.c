/* Studies in YAML: a map of settings, with `job` and a list of `cases` beside them. */
#include "core/guard.h"
#include "study/settings/study.h"
#include "text/encoding.h"
#include "text/file.h"

#include <string.h>
#include <strings.h>
#include <yaml.h>

#define MAX_STUDY_BYTES ((size_t)1 << 20)
enum { MAX_NESTING = 4, MAX_ANCHORS = 1000, MAX_TAG_LINES = 100, MAX_TAG_LINE_LENGTH = 200 };

typedef struct {
    const char *path;
    yaml_document_t document;
    bl_study *study;
} reader;

static size_t line_of(const yaml_node_t *node)
{
    return node->start_mark.line + 1;
}

/* NULL unless the node is one value. */
static const char *text_of(const yaml_node_t *node)
{
    const char *const text =
        node->type == YAML_SCALAR_NODE ? (const char *)node->data.scalar.value : NULL;
    return text && strlen(text) == node->data.scalar.length ? text : NULL;
}

static bl_status expected(const reader *r, const yaml_node_t *node, const char *what,
                          bl_error *error)
{
    return BL_REFUSE(error, "%s:%zu: expected %s", r->path, line_of(node), what);
}

static bl_status read_entry(reader *r, const yaml_node_t *key, const yaml_node_t *value,
                            bl_layer *layer, bl_error *error)
{
    bl_entry entry = {.origin = {.line = line_of(key)}, .is_of_case = layer != &r->study->common};
    BL_TRY(bl_study_find_setting(r->study, text_of(key), entry.origin, &entry.setting, error));
    if (entry.is_of_case && entry.setting->role == BL_ROLE_STUDY) {
        bl_error_set(error, "belongs to the whole study, not to a case");
        return bl_study_blame(r->study, &entry, error);
    }
    if (text_of(value)) {
        const bool is_plain = value->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
        const bool is_number = bl_setting_column(entry.setting).type != BL_COLUMN_TEXT;
        BL_TRY(
            bl_study_read_values(r->study, &entry, text_of(value), is_plain || is_number, error));
    } else if (value->type == YAML_SEQUENCE_NODE) {
        for (const yaml_node_item_t *item = value->data.sequence.items.start;
             item < value->data.sequence.items.top; item++) {
            const yaml_node_t *const node = yaml_document_get_node(&r->document, *item);
            if (!text_of(node))
                return expected(r, node, "one value in this list", error);
            bl_entry located = {entry.setting, entry.values, .origin = {.line = line_of(node)}};
            BL_TRY(bl_study_read_values(r->study, &located, text_of(node), false, error));
            for (; entry.values.count < located.values.count; entry.values.count++) {
                BL_GROW(entry.lines, entry.values.count, &r->study->arena, error);
                entry.lines[entry.values.count] = line_of(node);
            }
            entry.values = located.values;
        }
    }
    if (entry.values.count == 0) {
        bl_error_set(error, "expected a value or a list of values");
        return bl_study_blame(r->study, &entry, error);
    }
    return bl_study_add(r->study, layer, entry, error);
}

static bool is_structure(const char *key)
{
    return strcasecmp(key, "job") == 0 || strcasecmp(key, "cases") == 0;
}

static bl_status read_layer(reader *r, const yaml_node_t *map, bl_layer *layer, bl_error *error)
{
    if (map->type != YAML_MAPPING_NODE)
        return expected(r, map, "settings, each as 'key: value'", error);
    for (const yaml_node_pair_t *pair = map->data.mapping.pairs.start;
         pair < map->data.mapping.pairs.top; pair++) {
        const yaml_node_t *const key = yaml_document_get_node(&r->document, pair->key);
        if (!text_of(key))
            return expected(r, key, "the name of a setting", error);
        if (!is_structure(text_of(key)))
            BL_TRY(read_entry(r, key, yaml_document_get_node(&r->document, pair->value), layer,
                              error));
        else if (layer != &r->study->common)
            return expected(r, key, "a setting: job and cases belong at the top", error);
    }
    return BL_OK;
}

/* The value of a key of the top map, or NULL. */
static bl_status find_top(reader *r, const yaml_node_t *root, const char *name,
                          const yaml_node_t **out, bl_error *error)
{
    *out = NULL;
    for (const yaml_node_pair_t *pair = root->data.mapping.pairs.start;
         pair < root->data.mapping.pairs.top; pair++) {
        const yaml_node_t *const key = yaml_document_get_node(&r->document, pair->key);
        if (!text_of(key) || strcasecmp(text_of(key), name) != 0)
            continue;
        if (*out)
            return BL_REFUSE(error, "%s:%zu: %s: given twice", r->path, line_of(key), name);
        *out = yaml_document_get_node(&r->document, pair->value);
    }
    return BL_OK;
}

static bl_status read_cases(reader *r, const yaml_node_t *cases, bl_error *error)
{
    bl_study *const study = r->study;
    if (cases->type != YAML_SEQUENCE_NODE ||
        cases->data.sequence.items.top == cases->data.sequence.items.start)
        return expected(r, cases, "a list of cases", error);
    const yaml_node_item_t *const items = cases->data.sequence.items.start;
    const size_t count = (size_t)(cases->data.sequence.items.top - items);
    if (count > BL_MAX_CASES)
        return BL_REFUSE(error, "%s:%zu: more than %zu cases", r->path, line_of(cases),
                         BL_MAX_CASES);
    BL_NEW(study->cases, count, &study->arena, error);
    study->case_count = count;
    for (size_t c = 0; c < count; c++)
        BL_TRY(
            read_layer(r, yaml_document_get_node(&r->document, items[c]), &study->cases[c], error));
    return BL_OK;
}

static bl_status read_study(reader *r, bl_error *error)
{
    const yaml_node_t *const root = yaml_document_get_root_node(&r->document), *job, *cases;
    if (!root)
        return BL_REFUSE(error, "%s: the file is empty", r->path);
    if (root->type != YAML_MAPPING_NODE)
        return expected(r, root, "settings, each as 'key: value'", error);
    BL_TRY(find_top(r, root, "job", &job, error));
    BL_TRY(find_top(r, root, "cases", &cases, error));
    if (job && !text_of(job))
        return expected(r, job, "one job", error);
    BL_TRY_AT(bl_study_create(job ? text_of(job) : "simulate", &r->study, error), error, "%s:%zu",
              r->path, line_of(job ? job : root));
    bl_study *const study = r->study;
    const char *const name = bl_path_name(r->path);
    BL_TRY(bl_arena_format(&study->arena, &study->path, error, "%s", r->path));
    BL_TRY(bl_arena_format(&study->arena, &study->name, error, "%.*s",
                           (int)(bl_path_extension(name) - name), name));
    BL_TRY(read_layer(r, root, &study->common, error));
    return cases ? read_cases(r, cases, error) : BL_OK;
}

static bl_status refuse_syntax(const char *path, const yaml_parser_t *parser, bl_error *error)
{
    if (parser->error == YAML_READER_ERROR)
        return BL_REFUSE(error, "%s: %s at byte %zu; save it as UTF-8", path, parser->problem,
                         parser->problem_offset);
    return BL_REFUSE(error, "%s:%zu: not valid YAML: %s", path, parser->problem_mark.line + 1,
                     parser->problem ? parser->problem : "out of memory");
}

static bool has_anchor(const yaml_event_t *event)
{
    return (event->type == YAML_SCALAR_EVENT && event->data.scalar.anchor) ||
           (event->type == YAML_SEQUENCE_START_EVENT && event->data.sequence_start.anchor) ||
           (event->type == YAML_MAPPING_START_EVENT && event->data.mapping_start.anchor);
}

/* libyaml takes quadratic time over deep nesting and many anchors, so they are counted first. */
static bl_status check_nesting(const char *path, yaml_parser_t *parser, bl_error *error)
{
    int depth = 0, documents = 0, anchors = 0;
    for (yaml_event_type_t type = YAML_NO_EVENT; type != YAML_STREAM_END_EVENT;) {
        yaml_event_t event;
        if (!yaml_parser_parse(parser, &event))
            return refuse_syntax(path, parser, error);
        const size_t line = event.start_mark.line + 1;
        type = event.type;
        anchors += has_anchor(&event);
        yaml_event_delete(&event);
        depth += (type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT) -
                 (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT);
        documents += type == YAML_DOCUMENT_START_EVENT;
        if (depth > MAX_NESTING)
            return BL_REFUSE(error, "%s:%zu: nested more than %d deep", path, line, MAX_NESTING);
        if (anchors > MAX_ANCHORS)
            return BL_REFUSE(error, "%s:%zu: more than %d anchors", path, line, MAX_ANCHORS);
        if (documents > 1)
            return BL_REFUSE(error, "%s:%zu: a second document; a file holds one study", path,
                             line);
    }
    return BL_OK;
}

/* libyaml compares each %TAG directive with all before it, and copies its prefix at each use. It
 * reads them all before its first event, so they are looked for in the text. */
static bl_status check_directives(const char *path, const char *text, bl_error *error)
{
    size_t count = 0, line = 1;
    for (const char *at = text; *at; at++) {
        line += *at == '\n';
        const bool may_start_line = at == text || at[-1] == '\n' || at[-1] == '\r' || at[-1] & 0x80;
        if (!may_start_line || !bl_starts_with(at, "%TAG"))
            continue;
        if (++count > MAX_TAG_LINES)
            return BL_REFUSE(error, "%s:%zu: more than %d %%TAG lines", path, line, MAX_TAG_LINES);
        if (strcspn(at, "\r\n") > MAX_TAG_LINE_LENGTH)
            return BL_REFUSE(error, "%s:%zu: a %%TAG line of more than %d characters", path, line,
                             MAX_TAG_LINE_LENGTH);
    }
    return BL_OK;
}

/* Checks the nesting of the text or, given a document, loads it. */
static bl_status parse(const char *path, const char *text, yaml_document_t *document,
                       bl_error *error)
{
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return BL_FAIL(error, "out of memory");
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
    const bl_status status = !document ? check_nesting(path, &parser, error)
                             : yaml_parser_load(&parser, document)
                                 ? BL_OK
                                 : refuse_syntax(path, &parser, error);
    yaml_parser_delete(&parser);
    return status;
}

static bl_status load(reader *r, bl_arena *scratch, bl_error *error)
{
    char *text;
    BL_TRY(bl_read_utf8(r->path, MAX_STUDY_BYTES, scratch, &text, error));
    BL_TRY(check_directives(r->path, text, error));
    BL_TRY(parse(r->path, text, NULL, error));
    BL_TRY(parse(r->path, text, &r->document, error));
    const bl_status status = read_study(r, error);
    yaml_document_delete(&r->document);
    return status;
}

bl_status bl_study_load(const char *path, bl_study **study, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    reader r = {.path = path};
    bl_guard guard;
    *study = NULL;
    BL_TRY(bl_guard_begin(&guard, error));
    const bl_status status = bl_guard_end(&guard, load(&r, &scratch, error), error);
    if (status != BL_OK)
        bl_study_destroy(r.study);
    *study = status == BL_OK ? r.study : NULL;
    return status;
}
