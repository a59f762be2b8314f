#include "text/encoding.h"

#include "text/file.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

/* False if the bytes are not text in that encoding. `to` has room for three times as many. */
static bool convert(const char *encoding, char *from, size_t size, char *to)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t room = 3 * size;
    char *const start = to;
    const bool is_whole = iconv(converter, &from, &size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    *to = '\0';
    return is_whole && strlen(start) == (size_t)(to - start);
}

/* Without a mark, UTF-16 shows in the zero half of its first character. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    return size >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || !bytes[0]) ? "UTF-16BE" : NULL;
}

static void make_plain(char *text)
{
    static const struct {
        const char *typeset, *plain;
        bool is_dash; /* a minus sign only before a number or a blank */
    } forms[] = {{"\ufeff", "", false},  {"\u200b", "", false},  {"\x1a", "", false},
                 {"\u00a0", " ", false}, {"\u2009", " ", false}, {"\u202f", " ", false},
                 {"\u3000", " ", false}, {"\u2212", "-", false}, {"\uff0d", "-", false},
                 {"\u2010", "-", true},  {"\u2011", "-", true},  {"\u2012", "-", true},
                 {"\u2013", "-", true}};
    char *to = text;
    while (*text) {
        size_t f = *text & 0x80 || *text == 0x1a ? 0 : BL_COUNT(forms);
        while (f < BL_COUNT(forms) &&
               strncmp(text, forms[f].typeset, strlen(forms[f].typeset)) != 0)
            f++;
        if (f == BL_COUNT(forms) ||
            (forms[f].is_dash && !strchr("0123456789.ij \t\r\n", text[strlen(forms[f].typeset)]))) {
            *to++ = *text++;
            continue;
        }
        text += strlen(forms[f].typeset);
        if (*forms[f].plain)
            *to++ = *forms[f].plain;
    }
    *to = '\0';
}

bl_status bl_read_utf8(const char *path, size_t most_bytes, bl_arena *arena, char **text,
                       bl_error *error)
{
    char *bytes;
    size_t size;
    BL_TRY(bl_file_read(path, most_bytes, arena, &bytes, &size, error));
    return bl_make_utf8(path, bytes, size, arena, text, error);
}

bl_status bl_make_utf8(const char *path, char *bytes, size_t size, bl_arena *arena, char **text,
                       bl_error *error)
{
    size_t plain = 0;
    while (bytes[plain] && !(bytes[plain] & 0x80))
        plain++;
    *text = bytes;
    if (plain < size) {
        const char *const wide = wide_encoding(bytes, size);
        BL_NEW(*text, 3 * size + 1, arena, error);
        /* Latin-1 takes the five bytes that Windows-1252 leaves out. */
        if (wide
                ? !convert(wide, bytes, size, *text)
                : !convert("UTF-8", bytes, size, *text) && !convert("CP1252", bytes, size, *text) &&
                      !convert("ISO-8859-1", bytes, size, *text))
            return BL_REFUSE(error, "%s: not a text file; save it as text or CSV", path);
    }
    make_plain(*text);
    return BL_OK;
}
