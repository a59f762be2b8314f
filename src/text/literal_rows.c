/* From the tokens of one list to its rows. */
#include "text/literal.h"

#include "text/text_lines.h"

#include <string.h>
#include <strings.h>

typedef struct {
    bl_scanner *scanner;
    bl_builder *builder;
    bl_list_outline *outline;
    size_t width;
    size_t entries;     /* in the open row */
    bool has_comma;     /* since the last entry */
    bool has_blanks;    /* alone between two entries of the open row */
    bool is_keyed;      /* the open row began with a key */
    bool has_semicolon; /* anywhere */
    bool has_lists;     /* inner ones, which are rows */
    bool follows_list;  /* with no semicolon or line end between */
    bool has_adjacent_lists;
    char keys[BL_MAX_HEADER_CELLS * BL_HEADER_CELL_SIZE]; /* of the first record */
} list_reader;

bl_status bl_builder_add_comment(bl_builder *builder, const char *comment, size_t length,
                                 size_t line, bl_error *error)
{
    const size_t mark = BL_MIN(strspn(comment, "#%/*`"), length);
    size_t end = mark;
    while (end < length && comment[end] != '\r' && comment[end] != '\n')
        end++;
    BL_TRY(bl_builder_add(builder, "# ", 2, line, error));
    BL_TRY(bl_builder_add(builder, comment + mark, end - mark, line, error));
    return bl_builder_end_row(builder, error);
}

static bl_status add(const list_reader *r, const char *piece, size_t line, bl_error *error)
{
    return bl_builder_add(r->builder, piece, strlen(piece), line, error);
}

/* Commas can be decimal only where blanks part the entries. A last comma says that they are not. */
static bl_status end_row(list_reader *r, bl_error *error)
{
    if (r->entries == 0)
        return BL_OK;
    if (!r->has_blanks)
        BL_TRY(add(r, ",", 0, error));
    r->outline->rows++;
    r->outline->widest = BL_MAX(r->outline->widest, r->entries);
    r->entries = 0;
    r->has_blanks = r->is_keyed = false;
    return bl_builder_end_row(r->builder, error);
}

static bool is_word(const bl_token *token, const char *word)
{
    return token->length == strlen(word) && strncasecmp(token->text, word, token->length) == 0;
}

/* In the spelling of a table: without C's suffixes, and with numbers for the words that are some.
 */
static bl_status add_spelling(const list_reader *r, const bl_token *token, bl_error *error)
{
    if (is_word(token, "true") || is_word(token, "false"))
        return add(r, is_word(token, "true") ? "1" : "0", token->line, error);
    if (is_word(token, "null") || is_word(token, "none") || is_word(token, "np.nan"))
        return add(r, "nan", token->line, error);
    size_t length = token->length;
    const size_t digits = strspn(token->text, DIGITS "+-.eE");
    if (digits > 0 && digits < length && digits + strspn(token->text + digits, "fFuUlL") == length)
        length = digits;
    if (token->is_quoted)
        BL_TRY(add(r, "\"", token->line, error));
    BL_TRY(bl_builder_add(r->builder, token->text, length, token->line, error));
    return token->is_quoted ? add(r, "\"", token->line, error) : BL_OK;
}

static bl_status add_entry(list_reader *r, const bl_token *token, bl_error *error)
{
    const bool has_comma = r->has_comma || token->follows_comma;
    if (r->entries > 0) {
        const bool is_tight = token->follows_comma && !token->follows_blank;
        BL_TRY(add(r, is_tight ? "," : has_comma ? ", " : " ", token->line, error));
        r->has_blanks |= !has_comma;
    }
    const bool is_row_in_quotes = token->is_quoted && token->length > 2;
    r->outline->is_wrapped |= r->entries == 0 && has_comma && !is_row_in_quotes;
    for (size_t n = 0; n < token->length; n++)
        r->outline->is_complex |= strchr("ijIJ", token->text[n]) != NULL;
    r->entries++;
    r->has_comma = false;
    return add_spelling(r, token, error);
}

static bl_status next(list_reader *r, bl_token *token, bl_error *error)
{
    BL_TRY(bl_next_token(r->scanner, token, error));
    r->has_comma |= token->follows_comma;
    return BL_OK;
}

/* If the inner list that has just opened is a record, its keys are the table's header. */
static bl_status add_header(list_reader *r, bl_error *error)
{
    bl_scanner ahead = *r->scanner;
    bl_token token;
    for (const size_t depth = ahead.lists; ahead.lists >= depth;) {
        BL_TRY(bl_next_token(&ahead, &token, error));
        if (token.kind == BL_TOKEN_KEY)
            bl_append(r->keys, sizeof r->keys, "", "%.*s,", (int)token.length, token.text);
    }
    if (!*r->keys)
        return BL_OK;
    BL_TRY(add(r, r->keys, r->scanner->line, error));
    return bl_builder_end_row(r->builder, error);
}

/* An inner list is one row, however it is wrapped. It may be a label and a pair: [0, [1, -1]]. */
static bl_status read_inner_list(list_reader *r, bl_error *error)
{
    bl_scanner *const s = r->scanner;
    char keys[sizeof r->keys];
    bl_token token;
    keys[0] = '\0';
    if (r->outline->rows == 0 && r->entries == 0)
        BL_TRY(add_header(r, error));
    while (s->lists > 1) {
        BL_TRY(next(r, &token, error));
        if (token.kind == BL_TOKEN_ENTRY)
            BL_TRY(add_entry(r, &token, error));
        else if (token.kind == BL_TOKEN_KEY)
            bl_append(keys, sizeof keys, "", "%.*s,", (int)token.length, token.text);
        else if (token.kind == BL_TOKEN_SEMICOLON)
            return BL_REFUSE_ON(s->name, token.line, error,
                                "';' inside a row that has its own brackets");
        else if (token.kind == BL_TOKEN_OPEN && (r->entries != 1 || s->lists > 3 || *keys))
            return BL_REFUSE_ON(s->name, token.line, error,
                                "a list inside a row; expected a vector or a matrix");
    }
    if (strcmp(keys, r->keys) != 0)
        return BL_REFUSE_AT(s, error, "expected the keys '%.100s', not '%.100s'", r->keys, keys);
    if (r->entries == 0)
        return BL_REFUSE_AT(s, error, "a row is empty");
    r->has_adjacent_lists |= r->follows_list;
    r->has_lists = r->follows_list = true;
    return end_row(r, error);
}

static bl_status take_outer_entry(list_reader *r, const bl_token *token, bl_error *error)
{
    if (r->has_lists && !r->is_keyed)
        return BL_REFUSE_ON(r->scanner->name, token->line, error,
                            "'%.*s' stands outside the rows' brackets",
                            (int)BL_MIN(token->length, (size_t)40), token->text);
    if (r->width > 0 && r->entries == r->width)
        BL_TRY(end_row(r, error));
    return add_entry(r, token, error);
}

static bl_status take_outer_token(list_reader *r, const bl_token *token, bl_error *error)
{
    switch (token->kind) {
    case BL_TOKEN_ENTRY:
        return take_outer_entry(r, token, error);
    case BL_TOKEN_KEY:
        BL_TRY(end_row(r, error));
        BL_TRY(add_entry(r, token, error));
        r->is_keyed = r->has_comma = true;
        r->outline->is_flat = false;
        return add(r, ":", token->line, error);
    case BL_TOKEN_OPEN:
        if (r->entries > 1)
            return BL_REFUSE_ON(r->scanner->name, token->line, error,
                                "a list stands among numbers");
        r->outline->is_flat = false;
        return read_inner_list(r, error);
    case BL_TOKEN_SEMICOLON:
        r->has_semicolon = true;
        r->outline->is_flat = r->follows_list = false;
        return end_row(r, error);
    case BL_TOKEN_LINE_END:
        r->follows_list = false;
        return r->width > 0 || r->is_keyed ? BL_OK : end_row(r, error);
    case BL_TOKEN_COMMENT:
        if (r->outline->rows > 0 || r->entries > 0)
            return BL_OK;
        return bl_builder_add_comment(r->builder, token->text, token->length, token->line, error);
    default:
        return end_row(r, error);
    }
}

/* Passes what may stand around the list inside a call such as np.array(). */
static bl_status pass_call(bl_scanner *s, bl_token_kind until, bl_error *error)
{
    for (bl_token token;;) {
        BL_TRY(bl_next_token(s, &token, error));
        if (token.kind == until)
            return BL_OK;
        if (token.kind != BL_TOKEN_LINE_END && token.kind != BL_TOKEN_COMMENT)
            return BL_REFUSE_ON(s->name, token.line, error, "expected one list, not '%.*s'",
                                (int)BL_MIN(strcspn(token.text, "\r\n"), (size_t)20), token.text);
    }
}

bl_status bl_read_list(bl_scanner *scanner, size_t width, bl_builder *builder,
                       bl_list_outline *outline, bl_error *error)
{
    list_reader r = {.scanner = scanner, .builder = builder, .outline = outline, .width = width};
    const size_t line = scanner->line;
    *outline = (bl_list_outline){.is_flat = width == 0};
    BL_TRY(pass_call(scanner, BL_TOKEN_OPEN, error));
    while (scanner->lists > 0) {
        bl_token token;
        BL_TRY(next(&r, &token, error));
        BL_TRY(take_outer_token(&r, &token, error));
    }
    /* In MATLAB these make one long row, and elsewhere a row each. */
    if (r.has_semicolon && r.has_adjacent_lists)
        return BL_REFUSE_ON(scanner->name, line, error,
                            "lists stand side by side between semicolons; write out the matrix");
    return scanner->depth > 0 ? pass_call(scanner, BL_TOKEN_END, error) : BL_OK;
}
