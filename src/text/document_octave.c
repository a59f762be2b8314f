/* What Octave's `save` writes by default: for each variable, comments with its name and type, and
 * then its rows. */
#include "text/document_builder.h"

#include <stdio.h>
#include <string.h>

static const char not_plain[] = "is not a plain matrix; save it with -v7";

typedef struct {
    const char *name;
    size_t name_length;
    bool is_scalar;
} variable;

/* The other types list their items in other orders, or among other numbers. */
static bl_status start_variable(bl_builder *b, variable *own, const char *type, bl_error *error)
{
    own->is_scalar = bl_starts_with(type, "scalar") && type[6] != ' '; /* not a "scalar struct" */
    if (own->is_scalar || bl_starts_with(type, "string") || bl_starts_with(type, "sq_string"))
        return BL_OK;
    const bool is_plain = bl_starts_with(type, "matrix") || bl_starts_with(type, "complex matrix");
    const char *const obstacle = is_plain ? NULL : not_plain;
    return bl_builder_add_variable(b, (bl_variable){own->name, .obstacle = obstacle},
                                   own->name_length, b->size, error);
}

bl_status bl_read_octave_text(bl_builder *b, const char *content, bl_error *error)
{
    variable own = {.name = ""};
    bool is_array = false;
    for (size_t line = 1; *content; line++) {
        const size_t length = strcspn(content, "\r\n"), before = b->document->count;
        char digits[64];
        double value;
        if (bl_starts_with(content, "# name: ")) {
            own = (variable){content + 8, length - 8, false};
            is_array = false;
        } else if (bl_starts_with(content, "# type: ")) {
            BL_TRY(start_variable(b, &own, content + 8, error));
            is_array = b->document->count > before;
        } else if (is_array && bl_starts_with(content, "# ndims: ")) {
            b->document->variables[before - 1].obstacle = not_plain;
        } else if (own.is_scalar) {
            snprintf(digits, sizeof digits, "%.*s", (int)BL_MIN(length, sizeof digits), content);
            if (bl_parse_real(digits, &value))
                BL_TRY(bl_builder_add_scalar(b, own.name, own.name_length, value, error));
        } else if (is_array && length > 0 && *content != '#') {
            BL_TRY(bl_builder_add(b, content, length, line, error));
            BL_TRY(bl_builder_end_row(b, error));
        }
        content += length + (content[length] != '\0') + bl_starts_with(content + length, "\r\n");
    }
    return b->document->count ? BL_OK
                              : BL_REFUSE(error, "%s: it holds no array", b->document->path);
}
