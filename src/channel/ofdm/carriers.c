#include "channel/ofdm/carriers.h"

#include "core/random.h"

enum { MOST_SETS = 8 };

const bl_names bl_knowledge_names = BL_NAME_LIST("ideal", "estimated");

bl_status bl_ofdm_check(const bl_ofdm_options *options, bl_error *error)
{
    if (options->fft_size & (options->fft_size - 1))
        return BL_REFUSE(error, "fft_size: must be a power of two");
    if (24 % options->pilot_spacing != 0 ||
        (bl_carrier_count(options) - 1) % options->pilot_spacing != 0)
        return BL_REFUSE(error, "pilot_spacing: must divide 24, or with 1024 points 12");
    const bool reads_pilots =
        options->is_in_time &&
        (options->equaliser == BL_KNOWLEDGE_ESTIMATED || options->sync == BL_KNOWLEDGE_ESTIMATED);
    if (reads_pilots && options->guard * (double)options->pilot_spacing > 0.9)
        return BL_REFUSE(
            error, "guard: pilots %zu carriers apart resolve echoes within a guard of at most %g",
            (size_t)options->pilot_spacing, 0.9 / (double)options->pilot_spacing);
    return BL_OK;
}

static bl_status interleave_symbol(const bl_carriers *carriers, size_t symbol, size_t sets,
                                   bl_arena *arena, bl_error *error)
{
    const size_t cells = carriers->cells, part = cells / sets;
    uint32_t *data;
    BL_NEW(data, cells, arena, error);
    for (size_t k = 0, found = 0; found < cells; k++)
        if (k % bl_pilot_step(carriers) != bl_first_pilot(carriers, symbol))
            data[found++] = (uint32_t)k;
    for (size_t set = 0; set < sets; set++) {
        BL_TRY(bl_shuffle(data + set * part, part, &(bl_random){0, symbol, .frame = set}, arena,
                          error));
        for (size_t n = 0; n < part; n++)
            carriers->carrier_of[symbol * cells + n * sets + set] = data[set * part + n];
    }
    return BL_OK;
}

bl_status bl_carriers_create(const bl_ofdm_options *options, size_t sets, bl_arena *arena,
                             bl_carriers *carriers, bl_error *error)
{
    *carriers =
        (bl_carriers){options->fft_size, (size_t)round(options->guard * (double)options->fft_size),
                      bl_carrier_count(options), .pilot_spacing = options->pilot_spacing};
    const size_t most_pilots = (carriers->count - 1) / bl_pilot_step(carriers) + 1;
    carriers->cells = (carriers->count - most_pilots) / MOST_SETS * MOST_SETS;
    BL_NEW(carriers->carrier_of, BL_PILOT_PERIOD * carriers->cells, arena, error);
    for (size_t symbol = 0; symbol < BL_PILOT_PERIOD; symbol++)
        BL_TRY(interleave_symbol(carriers, symbol, sets, arena, error));
    return BL_OK;
}
