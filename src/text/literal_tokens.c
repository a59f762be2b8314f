#include "text/literal.h"

#include "text/text_lines.h"

#include <ctype.h>
#include <string.h>

#define ENTRY_ENDS BLANKS "\r\n,;:()[]{}\"'#%"

size_t bl_comment_length(const char *at)
{
    if (bl_starts_with(at, "/*")) {
        const char *const end = strstr(at + 2, "*/");
        return end ? (size_t)(end - at) + 2 : strlen(at);
    }
    const bool is_comment =
        *at == '#' || *at == '%' || bl_starts_with(at, "//") || bl_starts_with(at, "```");
    return is_comment ? strcspn(at, "\r\n") : 0;
}

size_t bl_constructor_length(const char *at)
{
    static const char names[] =
        "array asarray matrix mat tensor constant vec sparse full logical gf double single int "
        "float int# uint# float# complex complex# cmplx cmplxf gr_complex cf_t";
    char word[16] = "";
    size_t length = 0, used = 0;
    for (; isalnum((unsigned char)at[length]) || at[length] == '_' || at[length] == '.'; length++) {
        if (at[length] == '.') /* what came before was its module */
            used = 0;
        else if (used + 1 < sizeof word)
            word[used++] = (char)tolower((unsigned char)at[length]);
    }
    word[used] = '\0';
    length += at[length] == '!';
    return at[length] && strchr("([{", at[length]) && bl_is_among(word, names) ? length : 0;
}

void bl_scanner_move(bl_scanner *s, const char *to)
{
    for (; s->at < to; s->at++)
        s->line += *s->at == '\n' || (*s->at == '\r' && s->at[1] != '\n');
}

/* Does the round bracket at `at` hold one number, such as (1+2j), rather than a list? */
static bool holds_one_number(const char *at)
{
    return at[1 + strcspn(at + 1, "()[]{},;\r\n")] == ')';
}

/* Takes a bracket, and any word such as np.array before it. */
static bl_status open_bracket(bl_scanner *s, bl_token *token, bl_error *error)
{
    const size_t name = bl_constructor_length(s->at);
    bool is_silent = false;
    s->at += name;
    if (name > 0 && *s->at == '(') {
        const char *const inner = s->at + 1 + strspn(s->at + 1, BLANKS "\r\n");
        is_silent = holds_one_number(s->at) || (*inner && strchr("[{", *inner)) ||
                    (*inner == '(' && !holds_one_number(inner)) || bl_constructor_length(inner);
    }
    if (s->depth == BL_MAX_BRACKET_DEPTH)
        return BL_REFUSE_AT(s, error, "brackets more than %d deep", BL_MAX_BRACKET_DEPTH);
    const char closer = (char)(*s->at == '(' ? ')' : *s->at == '[' ? ']' : '}');
    s->open[s->depth++] = (bl_bracket){closer, is_silent, s->line};
    s->lists += !is_silent;
    s->at++;
    token->kind = is_silent ? BL_TOKEN_NONE : BL_TOKEN_OPEN;
    return BL_OK;
}

static bl_status close_bracket(bl_scanner *s, bl_token *token, bl_error *error)
{
    if (s->depth == 0)
        return BL_REFUSE_AT(s, error, "'%c' closes no bracket", *s->at);
    const bl_bracket *const last = &s->open[--s->depth];
    if (*s->at != last->closer)
        return BL_REFUSE_AT(s, error, "expected '%c' for the bracket of line %zu, not '%c'",
                            last->closer, last->line, *s->at);
    if (!last->is_silent)
        token->kind = BL_TOKEN_CLOSE;
    else if (s->depth == 0)
        token->kind = BL_TOKEN_END;
    s->lists -= !last->is_silent;
    s->at++;
    return BL_OK;
}

/* MATLAB continues a row with three dots. numpy prints them for what it leaves out. */
static bl_status pass_dots(bl_scanner *s, bl_error *error)
{
    const char *end = s->at + 3 + strspn(s->at + 3, BLANKS);
    end += bl_comment_length(end);
    if (s->is_line_blank || s->lists != 1 || (*end != '\r' && *end != '\n'))
        return BL_REFUSE_AT(s, error,
                            "'...' stands for numbers that were not printed; save the whole array");
    bl_scanner_move(s, end + 1 + bl_starts_with(end, "\r\n"));
    return BL_OK;
}

static size_t entry_length(const char *at)
{
    if (*at == '(')
        return strcspn(at, ")") + 1;
    size_t length = 0;
    while (at[length] && !strchr(ENTRY_ENDS, at[length]) && !bl_starts_with(at + length, "...") &&
           !bl_starts_with(at + length, "//") && !bl_starts_with(at + length, "/*"))
        length++;
    return length;
}

static bl_status take_entry(bl_scanner *s, bl_token *token, bl_error *error)
{
    token->is_quoted = *s->at == '"' || *s->at == '\'';
    if (token->is_quoted) {
        token->text = s->at + 1;
        token->length = strcspn(token->text, *s->at == '"' ? "\"\r\n" : "'\r\n");
        if (token->text[token->length] != *s->at || strchr("])}", s->at[-1]))
            return BL_REFUSE_AT(s, error, "%c is not understood inside a list", *s->at);
    } else {
        token->length = entry_length(s->at);
    }
    s->at = token->text + token->length + token->is_quoted;
    const char *const next = s->at + strspn(s->at, BLANKS);
    const bool is_key =
        *next == ':' && token->length > 0 && s->depth > 0 && s->open[s->depth - 1].closer == '}';
    if (!is_key && (*next == ':' || (*s->at && strchr("([{", *s->at))))
        return BL_REFUSE_AT(s, error, "'%.*s%c' is not understood; write out the numbers",
                            (int)BL_MIN(token->length, (size_t)40), token->text, *next);
    token->kind = is_key ? BL_TOKEN_KEY : BL_TOKEN_ENTRY;
    if (is_key)
        s->at = next + 1;
    return BL_OK;
}

/* Takes what starts at the scanner, which may be no token. */
static bl_status take_next(bl_scanner *s, bl_token *token, bl_error *error)
{
    const char *const at = s->at;
    const size_t comment = bl_comment_length(at);
    if (comment > 0) {
        token->kind = BL_TOKEN_COMMENT;
        token->length = comment;
        bl_scanner_move(s, at + comment);
    } else if (*at == '\r' || *at == '\n') {
        token->kind = BL_TOKEN_LINE_END;
        bl_scanner_move(s, at + 1 + bl_starts_with(at, "\r\n"));
    } else if (*at == ';') {
        token->kind = BL_TOKEN_SEMICOLON;
        s->at++;
    } else if (bl_starts_with(at, "...")) {
        return pass_dots(s, error);
    } else if (bl_starts_with(at, "dtype") && s->depth > 0 && s->open[s->depth - 1].is_silent) {
        s->at += strcspn(at, ",)\r\n");
    } else if (strchr(")]}", *at)) {
        return close_bracket(s, token, error);
    } else if (strchr("[{", *at) || (*at == '(' && !holds_one_number(at)) ||
               bl_constructor_length(at)) {
        return open_bracket(s, token, error);
    } else {
        return take_entry(s, token, error);
    }
    return BL_OK;
}

bl_status bl_next_token(bl_scanner *s, bl_token *token, bl_error *error)
{
    *token = (bl_token){.kind = BL_TOKEN_NONE};
    while (token->kind == BL_TOKEN_NONE) {
        for (; *s->at && strchr(BLANKS ",", *s->at); s->at++) {
            if (*s->at == ',' && token->follows_comma)
                return BL_REFUSE_AT(s, error, "nothing stands between two commas");
            token->follows_comma |= *s->at == ',';
            token->follows_blank |= *s->at != ',';
        }
        if (!*s->at)
            return BL_REFUSE_ON(s->name, s->depth ? s->open[s->depth - 1].line : s->line, error,
                                "the file ends before this line's bracket is closed");
        token->text = s->at;
        token->line = s->line;
        BL_TRY(take_next(s, token, error));
    }
    s->is_line_blank = token->kind == BL_TOKEN_LINE_END;
    return BL_OK;
}
