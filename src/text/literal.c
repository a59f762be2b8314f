/* The statements of a file of lists: "H = [...];", "int h[3][6] = {...};", "\"n\": 6", or a list
 * with no name. */
#include "text/literal.h"

#include "text/text_lines.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SPACE BLANKS "\r\n"

typedef struct {
    const char *name;
    size_t name_length;
    const char *width; /* the last of two sizes that a C declaration gives, or NULL */
    const char *value; /* what follows the sign */
} heading;

typedef struct {
    const char *content;
    bl_scanner scanner;
    bl_builder *builder;
    bl_text_size start; /* of the titles and comments above the next list */
    size_t objects;     /* JSON's, that are open */
    bool takes_rows;    /* the last variable is made of lists that are a row each */
    bool spans_lines;   /* some list does */
    bool is_table;
    /* The first text that was not understood. It is no fault in a title above a plain table. */
    const char *stray;
    size_t stray_line;
} reader;

static bool is_name_letter(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_';
}

/* w3 is the label of a row, not the name of a list. */
static bool starts_name(const char *at)
{
    const size_t digits = *at == 'w' || *at == 'W' ? strspn(at + 1, DIGITS) : 0;
    return (isalpha((unsigned char)*at) || *at == '_') &&
           (digits == 0 || is_name_letter(at[1 + digits]));
}

/* The name is the last word, after any types and before any sizes. */
static const char *pass_declaration(const char *at, heading *h)
{
    for (size_t sizes = 0;;) {
        if (is_name_letter(*at)) {
            h->name = at;
            while (is_name_letter(*at))
                at++;
            h->name_length = (size_t)(at - h->name);
        } else if (*at == '[') {
            const char *const end = at + 1 + strcspn(at + 1, "[],;\r\n");
            if (*end != ']')
                return at;
            h->width = ++sizes == 2 ? at + 1 : NULL;
            at = end + 1;
        } else if (*at == '<') {
            at += 1 + strcspn(at + 1, ">=;\r\n");
        } else if (bl_starts_with(at, "::")) {
            at += 2;
        } else if (*at && strchr(BLANKS "*&>.", *at)) {
            at++;
        } else {
            return at;
        }
    }
}

static bool read_heading(const char *at, heading *h)
{
    *h = (heading){0};
    const bool is_quoted = *at == '"' || *at == '\'';
    if (!starts_name(at + is_quoted))
        return false;
    if (is_quoted) {
        h->name = at + 1;
        h->name_length = strcspn(h->name, "\"'\r\n");
        if (h->name[h->name_length] != *at)
            return false;
        at = h->name + h->name_length + 1;
        at += strspn(at, BLANKS);
    } else {
        at = pass_declaration(at, h);
    }
    h->value = *at == '=' || *at == ':' ? at + 1 + strspn(at + 1, SPACE) : at;
    return *at == '=' || *at == ':' || (*at == '{' && !is_quoted);
}

static bool starts_object(const char *at)
{
    if (*at != '{')
        return false;
    heading h;
    at += 1 + strspn(at + 1, SPACE);
    return (*at == '"' || *at == '\'') && read_heading(at, &h);
}

/* A positive number such as 1/sqrt(10), with the signs that join it to a list. */
static size_t factor_length(const char *at)
{
    static const char *const words[] = {"sqrt", "np.sqrt", "numpy.sqrt", "math.sqrt"};
    size_t length = 0;
    for (size_t before = SIZE_MAX; length != before;) {
        before = length;
        if (at[length] && strchr(DIGITS " ./*()", at[length]) && !bl_comment_length(at + length) &&
            !bl_starts_with(at + length, "**"))
            length++;
        for (size_t w = 0; w < BL_COUNT(words); w++)
            if (bl_starts_with(at + length, words[w]))
                length += strlen(words[w]);
    }
    return length;
}

/* Where the list starts, after a factor or YAML's dash; or NULL. A row of a plain table may be in
 * round brackets, so without a name only a list of lists is. */
static const char *find_list(const char *at, bool is_named, bool *has_factor)
{
    size_t factor = factor_length(at), end = factor;
    while (end > 0 && at[end - 1] == ' ')
        end--;
    *has_factor = end > 1 && at[end - 1] == '*';
    if (*has_factor)
        at += factor;
    else if (bl_starts_with(at, "- ["))
        at += 2;
    at += bl_starts_with(at, "...") && is_named ? 3 + strspn(at + 3, SPACE) : 0;
    const char *const bracket = at + bl_constructor_length(at);
    if (*bracket != '(')
        return *bracket == '[' || *bracket == '{' ? at : NULL;
    const char *const inner = bracket + 1 + strspn(bracket + 1, SPACE);
    const bool is_nested = *inner == '(' || *inner == '[' || bl_constructor_length(inner);
    return is_nested || (is_named && inner[strcspn(inner, ",)")] == ',') ? at : NULL;
}

static void note_stray(reader *r)
{
    bl_scanner *const s = &r->scanner;
    if (!r->stray) {
        r->stray = s->at;
        r->stray_line = s->line;
    }
    s->at += strcspn(s->at, "\r\n");
}

/* Transposing a vector changes nothing, unless it also conjugates. */
static void pass_transposition(bl_scanner *s, const bl_list_outline *outline)
{
    const bool is_vector = outline->rows <= 1 || outline->widest == 1;
    if (is_vector && (bl_starts_with(s->at, ".'") || bl_starts_with(s->at, ".T")))
        s->at += 2;
    else if (is_vector && *s->at == '\'' && !outline->is_complex)
        s->at++;
}

static bool pass_factor(bl_scanner *s)
{
    const char *const sign = s->at + strspn(s->at, " ."), *const end = sign + factor_length(sign);
    if ((*sign != '*' && *sign != '/') || sign + strcspn(sign, DIGITS) >= end)
        return false;
    s->at = end;
    return true;
}

/* The size at `at`, if it is a number or a macro with one plain definition; else 0. */
static size_t declared_size(const char *content, const char *at)
{
    char definition[80], *end;
    snprintf(definition, sizeof definition, "#define %.*s ",
             (int)BL_MIN(strcspn(at, "]"), (size_t)60), at);
    const char *const found = starts_name(at) ? strstr(content, definition) : NULL;
    const size_t size = strtoul(
        found && !strstr(found + 1, definition) ? found + strlen(definition) : at, &end, 10);
    end += strspn(end, BLANKS);
    return strchr("]\r\n", *end) || bl_comment_length(end) ? size : 0;
}

static bl_status read_variable(reader *r, const heading *h, const char *list, bool has_factor,
                               bl_error *error)
{
    bl_scanner *const s = &r->scanner;
    bl_document *const document = r->builder->document;
    bl_list_outline outline;
    bl_scanner_move(s, list);
    const size_t line = s->line;
    BL_TRY(bl_read_list(s, h->width ? declared_size(r->content, h->width) : 0, r->builder, &outline,
                        error));
    r->spans_lines |= s->line > line;
    pass_transposition(s, &outline);
    has_factor |= pass_factor(s);

    const bool is_row = outline.rows == 1 && !has_factor;
    /* numpy prints a vector as MATLAB takes a matrix, but in full lines of up to 75 characters. */
    const size_t length = strcspn(list, "\r\n");
    const bool is_vector =
        outline.rows == 1 || outline.is_wrapped || (!h->name && length > 66 && length <= 75);
    const char *const after = s->at + strspn(s->at, BLANKS ",;");
    const bl_variable variable = {
        h->name, bl_comment_length(after) ? after : NULL, .is_flat = outline.is_flat,
        .is_vector = outline.is_flat && is_vector, .has_factor = has_factor};
    if (is_row && r->takes_rows && !h->name)
        document->variables[document->count - 1].is_flat =
            document->variables[document->count - 1].is_vector = false;
    else
        BL_TRY(bl_builder_add_variable(r->builder, variable, h->name_length, r->start, error));
    r->takes_rows = is_row;
    r->start = r->builder->size;

    /* Only in a table, as in "[0 1] 0.7 -0.7", do numbers follow a list. */
    const char *const next = s->at + strspn(s->at, BLANKS);
    const bool is_parted = next > s->at || *next == ':';
    if (*next && !strchr("\r\n,;[{}", *next) && !bl_comment_length(next) &&
        (h->name || !is_parted || next[1] == ' ')) {
        s->at = next;
        note_stray(r);
    }
    return BL_OK;
}

/* A number, or a remark in quotes, that ends its statement. */
static bl_status read_scalar(reader *r, const heading *h, bool *is_scalar, bl_error *error)
{
    const char *const at = h->value;
    const bool is_quoted = *at == '"' || *at == '\'';
    const size_t length = is_quoted ? 1 + strcspn(at + 1, *at == '"' ? "\"\r\n" : "'\r\n")
                                    : strcspn(at, SPACE ",;}#%");
    const char *const end = at + length + (is_quoted && at[length] == *at);
    const char *const next = end + strspn(end, BLANKS);
    char word[64];
    double value;
    snprintf(word, sizeof word, "%.*s", (int)BL_MIN(length, sizeof word), at);
    const bool is_number = bl_parse_real(word, &value);
    const bool is_on_its_line = h->name + strcspn(h->name, "\r\n") > at || r->objects > 0;
    *is_scalar = (is_number || is_quoted || (r->objects > 0 && isalpha((unsigned char)*at))) &&
                 is_on_its_line && (strchr("\r\n,;}", *next) || bl_comment_length(next));
    if (!*is_scalar)
        return BL_OK;
    bl_scanner_move(&r->scanner, end);
    return is_number ? bl_builder_add_scalar(r->builder, h->name, h->name_length, value, error)
                     : BL_OK;
}

/* A title, a header, the first row of a plain table, or something that is not understood. */
static bl_status read_other_line(reader *r, bool is_assignment, bl_error *error)
{
    bl_scanner *const s = &r->scanner;
    const size_t length = bl_line_length(s->at);
    size_t opened = 0, closed = 0;
    for (size_t n = 0; n < length; n++) {
        opened += s->at[n] == '[' || s->at[n] == '{';
        closed += s->at[n] == ']' || s->at[n] == '}';
    }
    r->spans_lines |= opened > closed;
    const bool follows_list = r->builder->document->count > 0;
    const bool is_code = r->spans_lines || (is_assignment && opened > 0) ||
                         (follows_list && starts_name(s->at) && memchr(s->at, '=', length));
    if (!is_code && bl_line_is_data(s->at, length)) {
        r->is_table = true;
    } else if (is_code || follows_list) {
        note_stray(r);
    } else {
        BL_TRY(bl_builder_add(r->builder, s->at, length, s->line, error));
        BL_TRY(bl_builder_end_row(r->builder, error));
        s->at += strcspn(s->at, "\r\n");
    }
    return BL_OK;
}

static bl_status read_statement(reader *r, bl_error *error)
{
    bl_scanner *const s = &r->scanner;
    heading h = {0};
    bool has_factor, is_scalar = false;
    const char *list = starts_object(s->at) ? NULL : find_list(s->at, false, &has_factor);
    const bool is_named = !list && read_heading(s->at, &h);
    const char *const value = is_named ? h.value : s->at;
    if (starts_object(value)) {
        r->objects++;
        bl_scanner_move(s, value + 1);
        return BL_OK;
    }
    if (*s->at == '}' && r->objects > 0) {
        r->objects--;
        s->at++;
        return BL_OK;
    }
    if (is_named)
        list = find_list(value, true, &has_factor);
    if (list)
        return read_variable(r, &h, list, has_factor, error);
    if (is_named)
        BL_TRY(read_scalar(r, &h, &is_scalar, error));
    return is_scalar ? BL_OK : read_other_line(r, is_named, error);
}

bl_status bl_read_literals(bl_builder *builder, const char *content, bl_error *error)
{
    reader r = {.scanner = {.name = builder->document->path, .at = content, .line = 1},
                .content = content,
                .builder = builder};
    bl_scanner *const s = &r.scanner;
    while (!r.is_table && !(r.stray && r.spans_lines)) {
        bl_scanner_move(s, s->at + strspn(s->at, SPACE ",;"));
        if (!*s->at)
            break;
        const size_t comment = bl_comment_length(s->at);
        if (comment > 0) {
            BL_TRY(bl_builder_add_comment(builder, s->at, comment, s->line, error));
            bl_scanner_move(s, s->at + comment);
        } else {
            BL_TRY(read_statement(&r, error));
        }
    }
    if (r.is_table)
        builder->document->count = 0;
    else if (r.stray)
        return BL_REFUSE_ON(s->name, r.stray_line, error,
                            "'%.*s' is not understood; write the numbers as one plain list",
                            (int)BL_MIN(strcspn(r.stray, "\r\n"), (size_t)40), r.stray);
    else if (r.objects > 0)
        return BL_REFUSE_AT(s, error, "the file ends before its '{' is closed");
    return BL_OK;
}
