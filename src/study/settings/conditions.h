/* When a setting applies to a point: the tests that the table in settings.c names. */
#ifndef BL_STUDY_SETTINGS_CONDITIONS_H
#define BL_STUDY_SETTINGS_CONDITIONS_H

#include "channel/channel.h"
#include "points/named.h"
#include "study/settings/families.h"
#include "text/file.h"

#include <string.h>

static inline bl_channel_properties channel_of(const bl_settings *settings)
{
    const bl_channel_options *const options = &settings->link.channel;
    return bl_channel_describe(bl_channel_kind_at(options->kind), options).properties;
}

static inline const bl_standard *standard_of(const bl_settings *settings)
{
    return bl_standard_for(settings->link.modcod, &settings->link.codec);
}

static inline bool is_file(const char *name)
{
    return name && (*bl_path_extension(name) || bl_file_exists(name));
}

/* Defines a test of the settings `s`. */
#define CONDITION(name, test)                     \
    static inline bool name(const bl_settings *s) \
    {                                             \
        return test;                              \
    }

CONDITION(has_rate, !isnan(s->rate) || !isnan(s->efficiency))
CONDITION(has_plots, s->plots != NULL)
CONDITION(sends_frames, s->command != BL_OPTIMIZE || s->objective == BL_OBJECTIVE_THRESHOLD)
CONDITION(is_rate_design, !sends_frames(s))
CONDITION(has_loop, s->command == BL_JITTER || s->link.tuning.loop.is_on)
CONDITION(is_viterbi_viterbi,
          has_loop(s) && s->link.tuning.loop.detector == BL_DETECTOR_VITERBI_VITERBI)
CONDITION(is_coded, bl_request_is_coded(&s->link))
CONDITION(has_protograph, s->protograph != NULL)
CONDITION(has_graph, is_coded(s) || has_protograph(s))
CONDITION(has_iteration_limit, has_graph(s) && !s->unlimited)
CONDITION(is_rare, s->method == BL_METHOD_RARE)
CONDITION(is_rare_and_coded, is_rare(s) && is_coded(s))
CONDITION(aims_at_packets, is_rare_and_coded(s) && !isnan(s->per))
CONDITION(aims_at_frames, sends_frames(s) && !aims_at_packets(s))
CONDITION(has_packets, s->command == BL_THRESHOLD ? aims_at_packets(s) : is_coded(s))
CONDITION(is_uncoded, !is_coded(s) && s->command != BL_OPTIMIZE)
CONDITION(has_code_file, s->link.codec.code != NULL && bl_is_code_file(s->link.codec.code))
CONDITION(has_crc, is_coded(s) && standard_of(s)->has_crc)
CONDITION(has_transport_blocks, standard_of(s)->has_transport_blocks)
CONDITION(has_payload_size, has_transport_blocks(s) || s->command == BL_BOUND)
CONDITION(has_mcs, has_transport_blocks(s) && !isnan(s->link.codec.transport.mcs))
CONDITION(is_cross, bl_is_cross(s->link.constellation))
CONDITION(has_coded_bits, is_cross(s) || is_coded(s))
CONDITION(has_points_file, is_file(s->link.constellation))
CONDITION(has_levels_file, has_points_file(s) && s->link.points.symmetry == BL_SYMMETRY_AXIS)
CONDITION(has_part_file, has_levels_file(s) || (has_points_file(s) &&
                                                s->link.points.symmetry == BL_SYMMETRY_QUADRANT))
CONDITION(is_fast, is_coded(s) && s->link.codec.decoder.kind == BL_DECODER_FAST)
CONDITION(is_bp, is_coded(s) && s->link.codec.decoder.kind == BL_DECODER_BP)
CONDITION(is_min_sum, is_coded(s) && s->link.codec.decoder.kind == BL_DECODER_MIN_SUM)
CONDITION(is_random_interleaver, strcmp(s->link.codec.interleaver, "random") == 0)
CONDITION(is_rotation_design,
          s->command == BL_OPTIMIZE && bl_design_job_of(s) == BL_DESIGN_ROTATION)
CONDITION(has_dimensions, bl_rotation_is_on(&s->link.rotation) || is_rotation_design(s))
CONDITION(is_rotated, bl_rotation_is_on(&s->link.rotation))
CONDITION(is_row_column, is_rotated(s) && s->link.layout.separation == BL_SEPARATION_ROW_COLUMN)
CONDITION(has_delay_period, is_row_column(s) && s->link.layout.mapping == BL_CELL_MAPPING_DELAY)
CONDITION(is_linear, !bl_has_amplifier(s))
CONDITION(has_erasures, is_linear(s) && s->link.channel.erasure > 0)
CONDITION(has_carriers, channel_of(s).has_carriers)
CONDITION(has_waveform, channel_of(s).has_ofdm_waveform)
CONDITION(synchronises, has_waveform(s) && s->link.channel.ofdm.sync == BL_KNOWLEDGE_ESTIMATED)
CONDITION(is_of_points, bl_family_options_of(s, NULL).family != NULL)
CONDITION(has_rings, is_of_points(s) && bl_family_options_of(s, NULL).family->has_rings)

#endif
