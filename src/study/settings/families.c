#include "study/settings/families.h"

enum { AUTO, USUAL = 2, WITH_RINGS = 4 };

static const struct {
    const char *name;
    const bl_family *points;
    bool is_rotation;
} families[] = {
    [AUTO] = {.name = "auto"},
    {"nuc1d", .points = &bl_family_nuc1d},
    [USUAL] = {"nuc2d", .points = &bl_family_nuc2d},
    {"free", .points = &bl_family_free},
    [WITH_RINGS] = {"apsk", .points = &bl_family_apsk},
    {"labels", .points = &bl_family_labels},
    {"rotation", .is_rotation = true},
};

const bl_names bl_family_names = BL_NAMES_OF(families);

void bl_resolve_family(bl_settings *settings)
{
    if (settings->family == AUTO)
        settings->family =
            settings->objective == BL_OBJECTIVE_THRESHOLD || settings->rings ? WITH_RINGS : USUAL;
}

bl_design_job bl_design_job_of(const bl_settings *settings)
{
    if (families[settings->family].is_rotation)
        return BL_DESIGN_ROTATION;
    return settings->objective == BL_OBJECTIVE_THRESHOLD ? BL_DESIGN_FOR_CODE : BL_DESIGN_FOR_RATE;
}

bl_family_options bl_family_options_of(const bl_settings *settings, const bl_constellation *start)
{
    return (bl_family_options){families[settings->family].points,
                               families[settings->family].name,
                               settings->size,
                               start,
                               settings->rings,
                               settings->ratios,
                               settings->phases};
}
