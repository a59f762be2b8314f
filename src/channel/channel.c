#include "channel/channel.h"

#define MULTIPATH(profile) bl_multipath_apply, bl_multipath_law, .paths = (profile)

static const bl_channel_model models[] = {
    {"awgn", "additive white Gaussian noise", bl_awgn_apply, bl_awgn_law, .paths = bl_direct_path},
    {"rayleigh", "flat fading: per cell, in blocks, or with Doppler", bl_fading_apply, bl_rice_law,
     .fades = true},
    {"rice", "the same with a direct path of k_factor", bl_fading_apply, bl_rice_law, .fades = true,
     .has_k_factor = true},
    {"f1", "DVB-T's Ricean profile: a direct path and 20 echoes", MULTIPATH(bl_f1_paths)},
    {"p1", "DVB-T's Rayleigh profile: the 20 echoes alone", MULTIPATH(bl_p1_paths)},
    {"echo", "two paths of equal power", MULTIPATH(bl_echo_paths)},
    {"taps", "the paths of a taps file", MULTIPATH(bl_file_paths)},
    {"hard-limiter", "shaped pulses, clipped at saturation", bl_satellite_apply,
     .amplifier = bl_hard_limiter},
    {"saleh", "shaped pulses through a travelling-wave tube", bl_satellite_apply,
     .amplifier = bl_saleh_amplifier},
    {"rapp", "shaped pulses through a solid-state amplifier", bl_satellite_apply,
     .amplifier = bl_rapp_amplifier},
    {"measured", "shaped pulses through the AM/AM and AM/PM of an amplifier file",
     bl_satellite_apply, .amplifier = bl_measured_amplifier},
};

bl_names bl_channel_names(void)
{
    return BL_NAMES(models);
}

const bl_channel_model *bl_channel_model_of(const bl_channel_options *options)
{
    return &models[options->model];
}

bool bl_channel_has_carriers(const bl_channel_options *options)
{
    const bl_channel_model *const model = bl_channel_model_of(options);
    return model->apply == bl_multipath_apply || (model->paths && options->ofdm.is_in_time);
}

bl_status bl_channel_load(bl_channel_options *options, bl_arena *arena, bl_error *error)
{
    const bl_channel_model *const model = bl_channel_model_of(options);
    bl_amplifier_options *const amplifier = &options->amplifier;
    if (model->amplifier == bl_measured_amplifier && !amplifier->table) {
        if (!amplifier->path)
            return BL_REFUSE(error, "channel: measured needs an amplifier file");
        BL_TRY_AT(bl_amplifier_table_read(amplifier->path, arena, &amplifier->table, error), error,
                  "amplifier");
    }
    if (!bl_channel_has_carriers(options) || options->paths)
        return BL_OK;
    const bl_ofdm_options *const ofdm = &options->ofdm;
    BL_TRY(bl_ofdm_check(ofdm, error));
    BL_TRY(model->paths(&options->profile, ofdm, arena, &options->paths, error));
    const double most = (ofdm->is_in_time ? 1 : ofdm->guard) * (double)ofdm->fft_size;
    if (options->paths->longest > most)
        return BL_REFUSE(
            error, "channel: its echoes last %.4g us, and %s %.4g us%s",
            options->paths->longest / bl_samples_per_us(ofdm),
            ofdm->is_in_time ? "a symbol" : "the guard interval", most / bl_samples_per_us(ofdm),
            ofdm->is_in_time ? "" : "; only the ofdm waveform of a simulation models that");
    return BL_OK;
}

bl_fading_law bl_channel_law(const bl_channel_options *options, bl_law_detail detail)
{
    const bl_fading_law law = bl_channel_model_of(options)->law(options, detail);
    return options->erasure > 0 ? bl_law_with_erasures(law, options->erasure) : law;
}

bl_channel_options bl_channel_without_memory(bl_channel_options options)
{
    options.fading_block = options.erasure_burst = 1;
    options.doppler = (double)NAN;
    options.ofdm.is_in_time = false;
    return options;
}

bl_status bl_channel_create(const bl_channel_options *options, bl_channel_use use, bl_arena *arena,
                            bl_channel *channel, bl_error *error)
{
    const bl_channel_model *const model = bl_channel_model_of(options);
    *channel = (bl_channel){model, .options = *options};
    bl_channel_options *const own = &channel->options;
    BL_TRY(bl_channel_load(own, arena, error));
    own->fading_block = model->fades ? own->fading_block : 1;
    own->erasure = model->law ? own->erasure : 0;
    own->erasure_burst = own->erasure > 0 ? own->erasure_burst : 1;
    if (model->amplifier)
        return bl_waveform_create(own->rolloff, own->oversampling, model->amplifier,
                                  &own->amplifier, arena, &channel->waveform, error);
    if (model->fades && !isnan(own->doppler))
        return own->fading_block > 1
                   ? BL_REFUSE(error, "doppler: fading_block is given too; choose one")
                   : bl_doppler_create(own->doppler, use.reach, arena, &channel->doppler, error);
    if (!bl_channel_has_carriers(own))
        return BL_OK;
    BL_TRY(bl_carriers_create(&own->ofdm, use.carrier_sets, arena, &channel->carriers, error));
    return own->ofdm.is_in_time ? bl_ofdm_create(&own->ofdm, &channel->carriers, own->paths,
                                                 use.reach, arena, &channel->ofdm, error)
                                : BL_OK;
}

bool bl_channel_has_memory(const bl_channel *channel)
{
    return channel->doppler || channel->carriers.count || channel->options.fading_block > 1 ||
           channel->options.erasure_burst > 1;
}

size_t bl_channel_scratch(const bl_channel *channel, const bl_cells *cells)
{
    if (channel->waveform)
        return bl_waveform_scratch(channel->waveform, cells->count);
    return 2 * cells->stride + (channel->doppler ? bl_doppler_scratch(channel->doppler) : 0) +
           (channel->ofdm ? bl_ofdm_scratch(channel->ofdm) : 0);
}

void bl_channel_apply(const bl_channel_pass *pass, bl_cells *cells)
{
    const bl_channel *const channel = pass->channel;
    cells->gain_i = cells->gain_q = NULL;
    if (channel->ofdm)
        bl_ofdm_pass(channel->ofdm, pass->random, pass->tier, pass->times, pass->scratch,
                     pass->scratch + 2 * cells->stride, cells);
    else
        channel->model->apply(pass, cells);
    if (channel->options.erasure > 0)
        bl_erase(pass, cells);
}
