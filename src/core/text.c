#include "core/text.h"

#include "core/embedded.h"
#include "core/file.h"
#include "core/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bl_status bl_text_from_file(const char *path, size_t most_bytes, bl_arena *arena, bl_text *text,
                            bl_error *error)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    char *bytes;
    size_t size;
    BL_TRY(bl_file_read(path, most_bytes, arena, &bytes, &size, error));
    if (strlen(bytes) != size)
        return BL_REFUSE(error, "%s: not a UTF-8 text file (it holds zero bytes)", path);
    if (strncmp(bytes, byte_order_mark, strlen(byte_order_mark)) == 0)
        bytes += strlen(byte_order_mark);
    *text = (bl_text){.name = path, .rest = bytes};
    return BL_OK;
}

bl_status bl_text_from_data(const char *path, bl_arena *arena, bl_text *text, bl_error *error)
{
    const bl_names paths = {bl_embedded_files, bl_embedded_file_count, sizeof(bl_embedded_file)};
    size_t index;
    BL_TRY(bl_names_find(paths, "built-in table", path, &index, error));
    const bl_embedded_file *const file = &bl_embedded_files[index];
    const size_t size = strlen(file->text) + 1;
    *text = (bl_text){.name = file->path};
    BL_NEW(text->rest, size, arena, error);
    memcpy(text->rest, file->text, size);
    return BL_OK;
}

static void split(char *line, bl_row *row)
{
    row->count = 0;
    line += strspn(line, " \t");
    while (*line) {
        if (row->count < BL_ROW_MAX_FIELDS)
            row->fields[row->count] = line;
        row->count++;
        char *const start = line, *const end = line + strcspn(line, ", \t");
        line = end + strspn(end, " \t");
        if (*line == ',')
            line += 1 + strspn(line + 1, " \t");
        *end = '\0';
        if (end - start >= 2 && *start == '"' && end[-1] == '"') {
            end[-1] = '\0';
            memmove(start, start + 1, (size_t)(end - start - 1));
        }
    }
}

bool bl_text_next_row(bl_text *text, bl_row *row)
{
    while (*text->rest) {
        char *const line = text->rest;
        char *const end = line + strcspn(line, "\r\n");
        text->rest = end + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n');
        *end = '\0';
        text->line++;
        split(line, row);
        if (row->count > 0 && row->fields[0][0] != '#')
            return true;
    }
    return false;
}

bool bl_parse_real(const char *field, double *value)
{
    if (field[strspn(field, "0123456789+-.eE")] != '\0')
        return false;
    char *end;
    *value = strtod(field, &end);
    return end != field && *end == '\0' && isfinite(*value);
}

bool bl_parse_size(const char *field, size_t most, size_t *value)
{
    double real;
    if (!bl_parse_real(field, &real) || real < 0 || real > (double)most || real != floor(real))
        return false;
    *value = (size_t)real;
    return true;
}
