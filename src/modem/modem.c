#include "modem/modem.h"

extern const bl_demapper bl_demapper_exact, bl_demapper_max_log, bl_demapper_reduced,
    bl_demapper_per_axis, bl_demapper_interpolated;

enum { FIRST_KIND = BL_DEMAPPER_AUTO + 1 };

static const struct {
    const char *name;
    const bl_demapper *kind;
} demappers[] = {
    [BL_DEMAPPER_AUTO] = {"auto", NULL}, [FIRST_KIND] = {"exact", &bl_demapper_exact},
    {"max-log", &bl_demapper_max_log},   {"reduced", &bl_demapper_reduced},
    {"per-axis", &bl_demapper_per_axis}, {"interpolated", &bl_demapper_interpolated},
};

const bl_names bl_demapper_names = BL_NAMES_OF(demappers);

static unsigned choose_demapper(const bl_modem *modem)
{
    const unsigned asked = modem->options.demapper;
    if (asked != BL_DEMAPPER_AUTO)
        return demappers[asked].kind->needs_rotation && !modem->rotation ? FIRST_KIND : asked;
    for (unsigned d = FIRST_KIND; d < BL_COUNT(demappers); d++)
        if (demappers[d].kind->is_preferred && demappers[d].kind->is_preferred(modem))
            return d;
    return FIRST_KIND;
}

bl_status bl_modem_create(const bl_modem_options *options, bl_arena *arena, const bl_modem **out,
                          bl_error *error)
{
    const bl_constellation *const points = options->points;
    bl_modem *modem;
    BL_NEW(modem, 1, arena, error);
    modem->options = *options;
    BL_TRY(bl_mapper_create(points, arena, &modem->mapper, error));
    if (options->uncoded_planes)
        BL_TRY(bl_subsets_create(points, modem->mapper, points->bits - options->uncoded_planes,
                                 arena, &modem->subsets, error));
    if (options->rotation)
        BL_TRY(bl_rotation_create(points, options->rotation, arena, &modem->rotation, error));
    modem->chosen = choose_demapper(modem);
    const bl_demapper *const demapper = modem->demapper = demappers[modem->chosen].kind;
    *out = modem;
    if (demapper->objection && demapper->objection(modem))
        return BL_REFUSE(error, "%s", demapper->objection(modem));
    return demapper->create_tables ? demapper->create_tables(modem, arena, error) : BL_OK;
}

bl_status bl_modem_for_rates(const bl_modem *modem, bl_arena *arena, const bl_modem **out,
                             bl_error *error)
{
    bl_modem_options options = modem->options;
    options.uncoded_planes = options.rounds = 0;
    options.demapper = modem->demapper->is_shortcut ? FIRST_KIND : modem->chosen;
    return bl_modem_create(&options, arena, out, error);
}

void bl_modem_map(const bl_modem *modem, const bl_mapper *sent, bl_simd tier,
                  const uint8_t *label_planes, const bl_cells *symbols)
{
    BL_KERNEL(bl_map, tier)(sent, label_planes, symbols);
    if (modem->rotation)
        bl_rotate(modem->rotation, symbols);
}
