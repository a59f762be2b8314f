/* When a setting applies to a point: the tests that the table in settings.c names. */
#ifndef BL_STUDY_SETTINGS_CONDITIONS_H
#define BL_STUDY_SETTINGS_CONDITIONS_H

#include "channel/kinds.h"
#include "points/named.h"
#include "study/settings/families.h"
#include "text/file.h"

#include <string.h>

static inline bl_channel_properties channel_of(const bl_settings *settings)
{
    const bl_channel_options *const options = &settings->link.channel;
    return bl_channel_properties_of(bl_channel_kind_at(options->kind), options);
}

static inline bool has_rate(const bl_settings *settings)
{
    return !isnan(settings->rate) || !isnan(settings->efficiency);
}

static inline bool has_plots(const bl_settings *settings)
{
    return settings->plots != NULL;
}

static inline bool has_rings(const bl_settings *settings)
{
    const bl_family *const family = bl_family_options_of(settings, NULL).family;
    return family && family->has_rings;
}

static inline bool sends_frames(const bl_settings *settings)
{
    return settings->command != BL_OPTIMIZE || settings->objective == BL_OBJECTIVE_THRESHOLD;
}

static inline bool is_rate_design(const bl_settings *settings)
{
    return !sends_frames(settings);
}

static inline bool has_loop(const bl_settings *settings)
{
    return settings->command == BL_JITTER || settings->link.tuning.loop.is_on;
}

static inline bool is_viterbi_viterbi(const bl_settings *settings)
{
    return has_loop(settings) && settings->link.tuning.loop.detector == BL_DETECTOR_VITERBI_VITERBI;
}

static inline bool is_coded(const bl_settings *settings)
{
    return bl_request_is_coded(&settings->link);
}

static inline bool is_uncoded(const bl_settings *settings)
{
    return !is_coded(settings) && settings->command != BL_OPTIMIZE;
}

static inline bool has_code_file(const bl_settings *settings)
{
    return settings->link.codec.code && bl_is_code_file(settings->link.codec.code);
}

static inline bool is_cross(const bl_settings *settings)
{
    return bl_is_cross(settings->link.constellation);
}

static inline bool has_coded_bits(const bl_settings *settings)
{
    return is_cross(settings) || is_coded(settings);
}

static inline bool has_points_file(const bl_settings *settings)
{
    const char *const name = settings->link.constellation;
    return name && (*bl_path_extension(name) || bl_file_exists(name));
}

static inline bool has_levels_file(const bl_settings *settings)
{
    return has_points_file(settings) && settings->link.points.symmetry == BL_SYMMETRY_AXIS;
}

static inline bool is_fast(const bl_settings *settings)
{
    return is_coded(settings) && settings->link.codec.decoder.kind == BL_DECODER_FAST;
}

static inline bool is_min_sum(const bl_settings *settings)
{
    return is_coded(settings) && settings->link.codec.decoder.kind == BL_DECODER_MIN_SUM;
}

static inline bool is_random_interleaver(const bl_settings *settings)
{
    return strcmp(settings->link.codec.interleaver, "random") == 0;
}

static inline bool is_rotation_design(const bl_settings *settings)
{
    return settings->command == BL_OPTIMIZE && bl_design_job_of(settings) == BL_DESIGN_ROTATION;
}

static inline bool has_dimensions(const bl_settings *settings)
{
    return bl_rotation_is_on(&settings->link.rotation) || is_rotation_design(settings);
}

static inline bool is_rotated(const bl_settings *settings)
{
    return bl_rotation_is_on(&settings->link.rotation);
}

static inline bool is_row_column(const bl_settings *settings)
{
    return is_rotated(settings) && settings->link.layout.separation == BL_SEPARATION_ROW_COLUMN;
}

static inline bool has_delay_period(const bl_settings *settings)
{
    return is_row_column(settings) && settings->link.layout.mapping == BL_CELL_MAPPING_DELAY;
}

static inline bool is_linear(const bl_settings *settings)
{
    return !bl_has_amplifier(settings);
}

static inline bool has_erasures(const bl_settings *settings)
{
    return is_linear(settings) && settings->link.channel.erasure > 0;
}

static inline bool has_carriers(const bl_settings *settings)
{
    return channel_of(settings).has_carriers;
}

static inline bool has_waveform(const bl_settings *settings)
{
    return channel_of(settings).has_ofdm_waveform;
}

static inline bool synchronises(const bl_settings *settings)
{
    return has_waveform(settings) && settings->link.channel.ofdm.sync == BL_KNOWLEDGE_ESTIMATED;
}

#endif
