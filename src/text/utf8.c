#include "text/utf8.h"

#include <stdint.h>
#include <string.h>

/* The bytes of the character that starts here, or 0 if it is not one that XML allows in UTF-8. */
static size_t sequence_length(const unsigned char *bytes)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t n = 1; n < length; n++) {
        if ((bytes[n] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[n] & 0x3fU);
    }
    const bool is_reserved = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
    return code >= least[length] && code <= 0x10ffff && !is_reserved ? length : 0;
}

static void from_windows_1252(unsigned char byte, char character[BL_CHARACTER_SIZE])
{
    /* Bytes 0x80 to 0x9f, of which five have no meaning. The rest are their own code points. */
    static const char *const special[] = {
        "\u20ac", "\ufffd", "\u201a", "\u0192", "\u201e", "\u2026", "\u2020", "\u2021",
        "\u02c6", "\u2030", "\u0160", "\u2039", "\u0152", "\ufffd", "\u017d", "\ufffd",
        "\ufffd", "\u2018", "\u2019", "\u201c", "\u201d", "\u2022", "\u2013", "\u2014",
        "\u02dc", "\u2122", "\u0161", "\u203a", "\u0153", "\ufffd", "\u017e", "\u0178"};
    const char latin[] = {(char)(0xc0 | byte >> 6), (char)(0x80 | (byte & 0x3f)), '\0'};
    const char *const found = byte < 0xa0 ? special[byte - 0x80] : latin;
    memcpy(character, found, strlen(found) + 1);
}

const char *bl_utf8_next(const char *text, char character[BL_CHARACTER_SIZE])
{
    const size_t length = sequence_length((const unsigned char *)text);
    if (length == 0) {
        from_windows_1252((unsigned char)*text, character);
        return text + 1;
    }
    memcpy(character, text, length);
    character[length] = '\0';
    return text + length;
}

size_t bl_utf8_convert(const char *text, char *out)
{
    size_t size = 0;
    while (*text) {
        char character[BL_CHARACTER_SIZE];
        text = bl_utf8_next(text, character);
        const size_t length = strlen(character);
        if (out)
            memcpy(out + size, character, length);
        size += length;
    }
    if (out)
        out[size] = '\0';
    return size + 1;
}

/* Every byte that is converted grows. */
bool bl_is_utf8(const char *text)
{
    return bl_utf8_convert(text, NULL) == strlen(text) + 1;
}
