#include "standards/standard.h"

#include "text/file.h"

#include <string.h>

extern const bl_standard bl_standard_dvbs2, bl_standard_dvbt2;

/* The names of a standard's MODCODs and codes begin with its own. */
static const struct {
    const char *name;
    const bl_standard *standard;
} standards[] = {
    {"dvbs2", &bl_standard_dvbs2},
    {"dvbt2", &bl_standard_dvbt2},
};

bl_names bl_use_names(void)
{
    static const char *const names[] = {"auto", "on", "off"};
    return BL_NAMES(names);
}

static const bl_standard *owner_of(const char *name)
{
    for (size_t s = 0; s < BL_COUNT(standards); s++)
        if (strncmp(name, standards[s].name, strlen(standards[s].name)) == 0)
            return standards[s].standard;
    return NULL;
}

const bl_standard *bl_standard_for(const bl_modcod *modcod, const char *interleaver)
{
    size_t s;
    if (bl_names_contain(BL_NAMES(standards), interleaver, &s))
        return standards[s].standard;
    return modcod ? owner_of(modcod->name) : standards[0].standard;
}

bool bl_is_code_file(const char *name)
{
    const bool looks_built_in = owner_of(name) && !strchr(name, '/');
    return *bl_path_extension(name) ||
           (!looks_built_in && strcmp(name, "none") != 0 && bl_file_exists(name));
}
