#include "study/settings/settings.h"

#include "channel/ofdm/burst.h"
#include "io/plots.h"
#include "rare/crossing.h"
#include "study/settings/conditions.h"
#include "theory/bounds.h"
#include "tuning/meter.h"

const bl_names bl_command_names = BL_NAME_LIST(
    "simulate", "threshold", "capacity", "optimize", "jitter", "spacing", "bound", "evolution",
    "transmit", "constellation", "list", "show", "plot", "merge", "replay");
static const bl_names stage_names = BL_NAME_LIST("all", "mapper");
static const bl_names objective_names = BL_NAME_LIST("bicm", "cm", "threshold");
static const bl_names method_names = BL_NAME_LIST("count", "rare");
static const bl_names power_names = BL_NAME_LIST("mean", "peak");

/* Of an MPEG transport stream. */
#define TRANSPORT_PACKET_BITS 1504

void bl_settings_resolve(bl_settings *settings)
{
    bl_resolve_family(settings);
    bl_decoder_options *const decoder = &settings->link.codec.decoder;
    if (isnan(decoder->min_sum_scale))
        decoder->min_sum_scale = isnan(decoder->min_sum_offset) ? 0.875 : 1;
    if (isnan(decoder->min_sum_offset))
        decoder->min_sum_offset = 0;
    if (!aims_at_packets(settings))
        settings->per = (double)NAN;
    else if (settings->link.codec.packet_bits == 0)
        settings->link.codec.packet_bits = TRANSPORT_PACKET_BITS;
}

bool bl_has_amplifier(const bl_settings *settings)
{
    return channel_of(settings).has_amplifier;
}

#define FOR(command) (1U << BL_##command)
#define JOBS ((1U << BL_JOB_COUNT) - 1)
#define RECEIVERS (FOR(SIMULATE) | FOR(THRESHOLD) | FOR(OPTIMIZE))
#define RATES (FOR(CAPACITY) | FOR(OPTIMIZE))
#define CHANNELS (RECEIVERS | RATES | FOR(EVOLUTION))
#define LOOPS (RECEIVERS | FOR(JITTER))
#define LINKS (RECEIVERS | FOR(EVOLUTION) | FOR(SPACING) | FOR(TRANSMIT))
#define SIMULATIONS (FOR(SIMULATE) | FOR(THRESHOLD))
#define SENDERS (SIMULATIONS | FOR(SPACING) | FOR(TRANSMIT))
#define SEARCHES (FOR(THRESHOLD) | FOR(OPTIMIZE))

#define SETTING(key_, type_, field, role_, commands_, fallback_)                       \
    .key = (key_), .type = BL_SETTING_##type_, .offset = offsetof(bl_settings, field), \
    .role = BL_ROLE_##role_, .commands = (commands_), .fallback = (fallback_)
#define WITHIN(least_, most_) .least = (least_), .most = (most_)
#define ONLY(test, words) .applies = (test), .applies_to = (words)
#define CODED ONLY(is_coded, "coded links")
#define FRAMES ONLY(sends_frames, "jobs that send frames")
#define AMPLIFIER ONLY(bl_has_amplifier, "channels with an amplifier")
#define RARE ONLY(is_rare, "the method rare"), .is_after_first_release = true
#define LOOP ONLY(has_loop, "a carrier loop")
#define APSK ONLY(has_rings, "the apsk family")
#define CHANNEL_KINDS .is_of_channel_kinds = true
#define CARRIERS ONLY(has_carriers, "multipath channels and ofdm")
#define WAVEFORM ONLY(has_waveform, "ofdm")
#define CODE_FILE ONLY(has_code_file, "a code from a file")
#define TRANSPORT ONLY(has_transport_blocks, "the code nr"), .is_after_first_release = true
#define MCS ONLY(has_mcs, "the code nr with an mcs"), .is_after_first_release = true
#define POINTS_FILE ONLY(has_points_file, "a constellation from a file")
#define POINTS (JOBS | FOR(TRANSMIT) | FOR(CONSTELLATION))
#define SNR WITHIN(-100, 300), .unit = "dB"

const bl_setting bl_setting_table[] = {
    {SETTING("modcod", NAME, link.modcod, MEANING, LINKS | FOR(BOUND), NULL),
     .is_self_explanatory = true, .is_subject = true, FRAMES,
     .help =
         "a standard's code, BCH, interleaver and constellation; other settings replace its parts"},
    {SETTING("code", NAME_OR_PATH, link.codec.code, MEANING, LINKS, NULL),
     .is_self_explanatory = true, .is_subject = true, FRAMES,
     .help = "a built-in LDPC code, a file, or none; by default the MODCOD's, else none"},
    {SETTING("code_format", CHOICE, link.codec.code_file.form, MEANING, LINKS, "auto"),
     .choices = &bl_code_form_names, CODE_FILE,
     .help = "the form of that file; alist-rows lists the rows first, and checks the bits of each "
             "check"},
    {SETTING("code_rows", CHOICE, link.codec.code_file.rows, MEANING, LINKS, "auto"),
     .choices = &bl_code_rows_names, CODE_FILE, .is_after_first_release = true,
     .help = "whether rows of addresses or checks are plain, start with their count, or are padded "
             "with zeros"},
    {SETTING("circulant_size", COUNT, link.codec.code_file.circulant_size, MEANING, LINKS, NULL),
     WITHIN(1, BL_LDPC_MAX_N), CODE_FILE,
     .help = "of a bare matrix of shifts; or of an address table, by default 360"},
    {SETTING("code_length", COUNT, link.codec.code_file.length, MEANING, LINKS, NULL),
     WITHIN(2, BL_LDPC_MAX_N), .unit = "bit", CODE_FILE,
     .help = "of a bare address table, a list of checks, or a dense matrix that is one long row"},
    {SETTING("lifting", CHOICE, link.codec.code_file.lifting, MEANING, LINKS, "auto"),
     .choices = &bl_lifting_names, CODE_FILE, .is_after_first_release = true,
     .help = "how shifts are fitted to the circulant size Z: modulo Z as in NR, or times Z/96 and "
             "rounded down as in WiMAX"},
    {SETTING("shift_set", CHOICE, link.codec.code_file.shift_set, MEANING, LINKS, "auto"),
     .choices = &bl_shift_set_names, CODE_FILE, .is_after_first_release = true,
     .help =
         "which set of a shift-list to take; auto is the only one, or NR's for the circulant size"},
    {SETTING("puncture", TEXT, link.codec.rate_matching.puncture, MEANING, LINKS, NULL), CODED,
     .help = "codeword bits that are not sent, such as 0-99,200, 0:4:96 (with a step), last:512, "
             "first:2z (circulants) "
             "or none; by default those that the code's file names"},
    {SETTING("shorten", TEXT, link.codec.rate_matching.shorten, MEANING, LINKS, NULL), CODED,
     .help = "information bits that are 0 and not sent, in the same form"},
    {SETTING("repetition", COUNT, link.codec.rate_matching.repetition, MEANING, LINKS, NULL),
     WITHIN(1, BL_MAX_REPETITION), CODED, .is_after_first_release = true,
     .help =
         "how often each bit is sent, in a row; by default once, or as a VL-SNR mode spreads it"},
    {SETTING("bch", CHOICE, link.codec.bch, MEANING, LINKS, "auto"), .choices = &bl_use_names,
     FRAMES,
     .help = "the standard's outer code; auto is on with a MODCOD, and off with a code alone or "
             "from a file"},
    {SETTING("crc", CHOICE, link.codec.crc, MEANING, LINKS, "auto"), .choices = &bl_use_names,
     ONLY(has_crc, "ATSC 3.0 and NR"), .is_after_first_release = true,
     .help = "the standard's CRC, which in ATSC 3.0 takes the place of BCH; auto is on for NR"},
    {SETTING("payload_bits", COUNT, link.codec.transport.payload_bits, MEANING, LINKS | FOR(BOUND),
             NULL),
     .column = "transport_bits", WITHIN(1, BL_MAX_TRANSPORT_BITS),
     ONLY(has_payload_size, "the code nr, and bound"), .is_after_first_release = true,
     .help = "a codeword's payload; in NR the size A, without its CRC. In results the setting is "
             "transport_bits"},
    {SETTING("symbols", COUNT, symbols, MEANING, FOR(BOUND), NULL),
     WITHIN(BL_FEWEST_BOUND_SYMBOLS, 1e7), .is_after_first_release = true,
     .help = "the complex symbols of a codeword"},
    {SETTING("sent_bits", COUNT, link.codec.transport.sent_bits, MEANING, LINKS, NULL),
     WITHIN(1, BL_MAX_TRANSPORT_BITS), TRANSPORT, .help = "the bits G of each transmission"},
    {SETTING("target_rate", REAL, link.codec.transport.target_rate, MEANING, LINKS, NULL),
     WITHIN(0.001, 1), TRANSPORT,
     .help = "the rate that chooses the base graph, such as 658/1024; by default A/G"},
    {SETTING("mcs", REAL, link.codec.transport.mcs, MEANING, LINKS, NULL), WITHIN(0, 31), TRANSPORT,
     .help = "an index in the mcs_table, which gives the constellation and, with resource_blocks, "
             "the sizes"},
    {SETTING("mcs_table", COUNT, link.codec.transport.mcs_table, MEANING, LINKS, "1"), WITHIN(1, 4),
     MCS, .help = "1 is up to 64-QAM, 2 to 256-QAM, 3 has low rates, and 4 is up to 1024-QAM"},
    {SETTING("resource_blocks", COUNT, link.codec.transport.resource_blocks, MEANING, LINKS, NULL),
     WITHIN(1, 275), MCS, .help = "those that each transmission has"},
    {SETTING("data_cells", COUNT, link.codec.transport.data_cells, MEANING, LINKS, "144"),
     WITHIN(1, 168), MCS, .help = "in each resource block and layer, of the 168 of a slot"},
    {SETTING("layers", COUNT, link.codec.transport.layers, MEANING, LINKS, "1"), WITHIN(1, 4),
     TRANSPORT, .help = "spatial layers; they enter the sizes, and are sent one after the other"},
    {SETTING("rv", TEXT, link.codec.transport.redundancy_versions, MEANING, LINKS, "0"), TRANSPORT,
     .help =
         "a redundancy version; or up to 8, such as 0,2,3,1, that are sent in turn and combined"},
    {SETTING("buffer_bits", COUNT, link.codec.transport.buffer_bits, MEANING, LINKS, NULL),
     WITHIN(1, BL_MAX_TRANSPORT_BITS), TRANSPORT,
     .help = "the limit Nref of each code block's circular buffer"},
    {SETTING("frame_bits", COUNT, link.codec.frame_bits, MEANING, SENDERS, "64800"),
     WITHIN(1, BL_MAX_FRAME_BITS), ONLY(is_uncoded, "uncoded links"), .help = "bits in a frame"},
    {SETTING("constellation", NAME_OR_PATH, link.constellation, MEANING, JOBS | FOR(TRANSMIT),
             NULL),
     .is_self_explanatory = true, .is_subject = true,
     .help = "a name, a MODCOD (for its points) or a file; for optimize, a start"},
    {SETTING("symmetry", CHOICE, link.points.symmetry, MEANING, POINTS, "auto"),
     .choices = &bl_symmetry_names, POINTS_FILE,
     .help = "whether that file holds one quadrant, or the levels of one axis"},
    {SETTING("level_order", CHOICE, link.points.level_order, MEANING, POINTS, "auto"),
     .choices = &bl_level_order_names, ONLY(has_levels_file, "the symmetry axis"),
     .is_after_first_release = true,
     .help = "whether levels are listed by their labels, or by position along the axis and Gray "
             "labelled"},
    {SETTING("quadrant_order", CHOICE, link.points.quadrant_order, MEANING, POINTS, "dvb"),
     .choices = &bl_quadrant_order_names, ONLY(has_part_file, "the symmetries quadrant and axis"),
     .is_after_first_release = true,
     .help = "whether the first label bit is the sign of I, as in DVB and NR, or of Q"},
    {SETTING("point_columns", TEXT, link.points.columns, MEANING, POINTS, NULL), POINTS_FILE,
     .is_after_first_release = true,
     .help =
         "the file's columns, in place of its header, such as i,q,label or skip,radius,angle_deg"},
    {SETTING("point_labels", PATH, link.points.labels, MEANING, POINTS, NULL), POINTS_FILE,
     .is_after_first_release = true,
     .help = "a file with each point's label, or none; by default any labels beside the points"},
    {SETTING("folding", CHOICE, link.points.cross.folding, MEANING, POINTS, "1"),
     .choices = &bl_folding_names, ONLY(is_cross, "cross QAM"),
     .help =
         "a variant of patent ES 2 713 703, none for the rectangle, or gray for the usual cross"},
    {SETTING("coded_bits", COUNT, link.points.cross.coded_bits, MEANING, POINTS, NULL),
     WITHIN(1, BL_MAX_LABEL_BITS), ONLY(has_coded_bits, "cross QAM and coded links"),
     .help = "the last bits of each label, which alone pass through the code; by default all, or "
             "2, 4, 6 and 6 for the folded crosses"},
    {SETTING("pi2", CHOICE, link.pi2, MEANING, LINKS | FOR(CAPACITY), "auto"),
     .choices = &bl_use_names, FRAMES, .is_after_first_release = true,
     .help = "turn every other symbol by 90 degrees; auto is on for pi2-bpsk"},
    {SETTING("interleaver", NAME_OR_PATH, link.codec.interleaver, MEANING, LINKS, "standard"),
     FRAMES,
     .help =
         "standard, none, random, columns, dvbt2, atsc3, a permutation file, or the order of the "
         "columns, such as 210; optimize also takes best"},
    {SETTING("interleaver_seed", COUNT, link.codec.interleaver_seed, MEANING, LINKS, "1"),
     WITHIN(0, 1e15), ONLY(is_random_interleaver, "the random interleaver"),
     .help = "chooses the permutation"},
    {SETTING("scrambler", CHOICE, link.scrambler, MEANING, SENDERS, "auto"),
     .choices = &bl_use_names, .help = "DVB's baseband scrambler; auto is on with ofdm"},

    {SETTING("rotation", NAME_OR_PATH, link.rotation.name, MEANING, SENDERS | FOR(CAPACITY), "off"),
     .help = "off, standard, uniform, an angle in degrees, or a file with an orthogonal matrix"},
    {SETTING("dimensions", COUNT, link.rotation.dimensions, MEANING, SENDERS | RATES, NULL),
     WITHIN(2, BL_MAX_DIMENSIONS), ONLY(has_dimensions, "rotations"),
     .help = "2, 4 or 8 components are rotated together; by default 2, or the matrix's"},
    {SETTING("separation", CHOICE, link.layout.separation, MEANING, SENDERS, "dvbt2"),
     .choices = &bl_separation_names, ONLY(is_rotated, "rotations"),
     .help = "how the components of a rotated vector get into different cells"},
    {SETTING("cell_mapping", CHOICE, link.layout.mapping, MEANING, SENDERS, "delay"),
     .choices = &bl_cell_mapping_names, ONLY(is_row_column, "the separation row-column"),
     .help = "delay the imaginary parts, or give them to every other vector"},
    {SETTING("delay_period", COUNT, link.layout.delay_period, MEANING, SENDERS, NULL),
     WITHIN(2, BL_MAX_FRAME_BITS), .unit = "cell",
     ONLY(has_delay_period, "the separation row-column with the cell_mapping delay"),
     .help = "within which that delay is cyclic; by default the FEC block"},
    {SETTING("cell_interleaver", CHOICE, link.layout.interleaving, MEANING, SENDERS, "auto"),
     .choices = &bl_cell_interleaving_names,
     .help = "DVB-T2's pseudo-random permutation; auto is on with the separation dvbt2, and with a "
             "DVB-T2 MODCOD that is not separated"},
    {SETTING("fec_blocks", COUNT, link.framing.fec_blocks, MEANING, SENDERS, "1"), WITHIN(1, 1023),
     .help = "FEC blocks in a transmission frame"},
    {SETTING("ti_blocks", COUNT, link.framing.ti_blocks, MEANING, SENDERS, "0"), WITHIN(0, 255),
     .help = "blocks of DVB-T2's time interleaver that those are divided into; 0 for none"},
    {SETTING("frame_interleaver", COUNT, link.framing.frames, MEANING, SENDERS, "1"),
     WITHIN(1, 256), .unit = "frame",
     .help = "transmission frames that a FEC block is spread over"},
    {SETTING("slices", COUNT, link.framing.slices, MEANING, SENDERS, "1"), WITHIN(1, 6480),
     .help = "bursts in which the link is sent in each transmission frame"},
    {SETTING("frame_cells", COUNT, link.framing.frame_cells, MEANING, SENDERS, NULL),
     WITHIN(1, BL_MAX_FRAMING_SPAN), .unit = "cell",
     .help = "the length of a transmission frame, other services included; by default the link's "
             "cells alone"},

    {SETTING("channel", CHOICE, link.channel.kind, MEANING, CHANNELS | FOR(BOUND), "awgn"),
     .choices = &bl_channel_names, .is_self_explanatory = true, .help = "the channel"},
    {SETTING("k_factor", REAL, link.channel.k_factor_db, MEANING, CHANNELS | FOR(BOUND), "10"),
     WITHIN(-30, 60), .unit = "dB", CHANNEL_KINDS,
     .help = "the power of the direct path over that of the scattered ones"},
    {SETTING("fading_block", COUNT, link.channel.fading_block, MEANING, SIMULATIONS | FOR(BOUND),
             "1"),
     WITHIN(1, 1e9), .unit = "cell", CHANNEL_KINDS,
     .help =
         "the time for which each gain lasts; the first block starts with the transmission frame"},
    {SETTING("doppler", REAL, link.channel.doppler, MEANING, SIMULATIONS, NULL), WITHIN(1e-12, 0.4),
     .unit = "cycle/cell", CHANNEL_KINDS,
     .help = "the largest Doppler shift times a cell's duration, for gains that change smoothly"},
    {SETTING("erasure", REAL, link.channel.erasure, MEANING, CHANNELS | FOR(BOUND), "0"),
     WITHIN(0, 0.99), ONLY(is_linear, "channels without an amplifier"),
     .help = "the share of the cells that are erased"},
    {SETTING("erasure_burst", COUNT, link.channel.erasure_burst, MEANING, SIMULATIONS, "1"),
     WITHIN(1, 1e9), .unit = "cell", ONLY(has_erasures, "erasures"),
     .help = "cells that are erased together"},
    {SETTING("echo_delay", REAL, link.channel.echo_delay, MEANING, CHANNELS, "0.9"), WITHIN(0, 128),
     CHANNEL_KINDS, .help = "as a share of the guard interval"},
    {SETTING("taps", PATH, link.channel.taps_file, MEANING, CHANNELS, NULL), CHANNEL_KINDS,
     .is_self_explanatory = true, .help = "a file of delay_us,power_db,phase_deg"},
    {SETTING("fft_size", COUNT, link.channel.ofdm.fft_size, MEANING, CHANNELS, "8192"),
     WITHIN(1024, 32768), CARRIERS, .help = "a power of two"},
    {SETTING("guard", REAL, link.channel.ofdm.guard, MEANING, CHANNELS, "0.125"),
     WITHIN(1.0 / 128, 0.25), CARRIERS,
     .help = "the guard interval as a share of the FFT, such as 1/8"},
    {SETTING("bandwidth", REAL, link.channel.ofdm.bandwidth_mhz, MEANING, CHANNELS, "8"),
     WITHIN(0.1, 1000), .unit = "MHz", CARRIERS,
     .help = "of the channel; the sample rate is 8/7 of it"},
    {SETTING("pilot_spacing", COUNT, link.channel.ofdm.pilot_spacing, MEANING, SIMULATIONS, "3"),
     WITHIN(1, 24), .unit = "carrier", CARRIERS,
     .help = "between the carriers that bear a pilot in every fourth symbol"},
    {SETTING("ofdm", SWITCH, link.channel.ofdm.is_in_time, MEANING, SIMULATIONS, NULL),
     CHANNEL_KINDS, .help = "simulate the OFDM waveform, not only each carrier's gain"},
    {SETTING("equaliser", CHOICE, link.channel.ofdm.equaliser, MEANING, SIMULATIONS, "ideal"),
     .choices = &bl_knowledge_names, WAVEFORM,
     .help = "whether the carriers' gains are known, or estimated from the pilots"},
    {SETTING("sync", CHOICE, link.channel.ofdm.sync, MEANING, SIMULATIONS, "ideal"),
     .choices = &bl_knowledge_names, WAVEFORM,
     .help = "whether timing and frequency are known, or estimated from the signal"},
    {SETTING("frequency_offset", REAL, link.channel.ofdm.frequency_offset, MEANING, SIMULATIONS,
             "0"),
     WITHIN(1 - BL_MAX_FREQUENCY_OFFSET, BL_MAX_FREQUENCY_OFFSET - 1), .unit = "carrier",
     ONLY(synchronises, "estimated sync"), .help = "what the receiver must find"},
    {SETTING("rolloff", REAL, link.channel.rolloff, MEANING, CHANNELS, "0.1"), WITHIN(0.01, 1),
     AMPLIFIER, .help = "of the root-raised-cosine pulses"},
    {SETTING("oversampling", COUNT, link.channel.oversampling, MEANING, CHANNELS, "4"),
     WITHIN(2, 64), AMPLIFIER, .help = "samples a symbol"},
    {SETTING("ibo", REAL, link.tuning.ibo_db, MEANING, CHANNELS, NULL),
     WITHIN(BL_LEAST_IBO_DB, BL_MOST_IBO_DB), .unit = "dB", AMPLIFIER,
     .help = "the input back-off; by default optimised"},
    {SETTING("am_pm", REAL, link.channel.am_pm_deg, MEANING, CHANNELS, "22.4"), WITHIN(-180, 180),
     .unit = "degree", CHANNEL_KINDS, .help = "the phase shift at saturation"},
    {SETTING("smoothness", REAL, link.channel.smoothness, MEANING, CHANNELS, "3"), WITHIN(0.5, 100),
     CHANNEL_KINDS, .help = "Rapp's p; large is a hard limiter"},
    {SETTING("amplifier", PATH, link.channel.amplifier_file, MEANING, CHANNELS, NULL),
     CHANNEL_KINDS, .is_self_explanatory = true, .help = "a file of input_db,output_db,phase_deg"},
    {SETTING("predistortion", SWITCH, link.tuning.predistorts, MEANING, CHANNELS, NULL), AMPLIFIER,
     .help = "move the sent points so that they arrive in shape"},
    {SETTING("centroids", SWITCH, link.tuning.uses_centroids, MEANING, CHANNELS, NULL), AMPLIFIER,
     .help = "demap against where the points arrive, not their nominal places"},

    {SETTING("pll", SWITCH, link.tuning.loop.is_on, MEANING, RECEIVERS, NULL), FRAMES,
     .help = "recover the carrier with a loop, in place of knowing it"},
    {SETTING("detector", CHOICE, link.tuning.loop.detector, MEANING, LOOPS, "optimal"),
     .choices = &bl_detector_names, LOOP, .is_self_explanatory = true,
     .help = "the phase detector"},
    {SETTING("vv_power", COUNT, link.tuning.loop.vv_power, MEANING, LOOPS, "2"), WITHIN(0, 16),
     ONLY(is_viterbi_viterbi, "the viterbi-viterbi detector"),
     .help = "the power of the amplitude that weights each symbol"},
    {SETTING("loop_bandwidth", REAL, link.tuning.loop.bandwidth, MEANING, LOOPS, "1e-4"),
     WITHIN(1e-6, 5e-3), LOOP, .help = "the one-sided noise bandwidth B_L T"},
    {SETTING("phase_noise", REAL, link.tuning.loop.phase_noise_deg, MEANING, LOOPS, "0"),
     WITHIN(0, 10), .unit = "degree", LOOP,
     .help = "the deviation of the carrier's Wiener step per symbol"},
    {SETTING("loop_symbols", COUNT, loop_symbols, MEANING, FOR(JITTER), NULL), WITHIN(1, 1e12),
     .help = "also simulate the loop, for this many symbols"},

    {SETTING("demapper_rounds", COUNT, link.demapper_rounds, MEANING, RECEIVERS, "0"),
     WITHIN(0, 100), CODED,
     .help = "the most extra rounds of demapping with the decoder's help (BICM-ID)"},
    {SETTING("demapper", CHOICE, link.demapper, MEANING, RECEIVERS | FOR(CAPACITY), "auto"),
     .choices = &bl_demapper_names, .is_self_explanatory = true, FRAMES,
     .help = "how LLRs are computed; auto is exact, or a quicker one that suits the link; capacity "
             "measures its rate if one is named"},
    {SETTING("decoder", CHOICE, link.codec.decoder.kind, MEANING, RECEIVERS, "fast"),
     .choices = &bl_decoder_names, CODED, .is_self_explanatory = true,
     .help = "fast is fixed point; bp is floating-point sum-product"},
    {SETTING("schedule", CHOICE, link.codec.decoder.schedule, MEANING, RECEIVERS | FOR(EVOLUTION),
             "layered"),
     .choices = &bl_schedule_names, ONLY(has_graph, "coded links"), .is_self_explanatory = true,
     .help = "the order of the decoder's updates; fast is always layered"},
    {SETTING("iterations", COUNT, link.codec.decoder.iterations, MEANING,
             RECEIVERS | FOR(EVOLUTION), "50"),
     WITHIN(0, 10000), ONLY(has_iteration_limit, "coded links, unless unlimited"),
     .help = "the most decoder iterations"},
    {SETTING("unlimited", SWITCH, unlimited, MEANING, FOR(EVOLUTION), NULL),
     .is_after_first_release = true, .help = "iterate until the densities converge or stall"},
    {SETTING("protograph", PATH, protograph, MEANING, FOR(EVOLUTION), NULL),
     .is_self_explanatory = true, .is_subject = true, .is_after_first_release = true,
     .help = "in place of a code: a file with the number of edges between each row and column"},
    {SETTING("label_bits", TEXT, label_bits, MEANING, FOR(EVOLUTION), NULL),
     ONLY(has_protograph, "a protograph"), .is_after_first_release = true,
     .help = "for each column, the label bits that carry it, * for all or - for none, such as "
             "01,-,23,*"},
    {SETTING("retry", SWITCH, link.codec.decoder.retries, MEANING, RECEIVERS, "on"),
     ONLY(is_fast, "the fast decoder"), .is_after_first_release = true,
     .help = "let bp redo a frame that eight bits may have lost; off is fast alone"},
    {SETTING("llr_limit", REAL, link.codec.decoder.llr_limit, MEANING, RECEIVERS, "40"),
     WITHIN(1, BL_LARGEST_LLR_LIMIT), ONLY(is_bp, "the decoder bp"), .is_after_first_release = true,
     .help = "the largest LLR that a check takes in; a lower one raises a code's floor"},
    {SETTING("min_sum_scale", REAL, link.codec.decoder.min_sum_scale, MEANING, RECEIVERS, NULL),
     WITHIN(0.01, 1), ONLY(is_min_sum, "the min-sum decoder"),
     .help = "the factor on each message; by default 0.875, or 1 with an offset"},
    {SETTING("min_sum_offset", REAL, link.codec.decoder.min_sum_offset, MEANING, RECEIVERS, NULL),
     WITHIN(0, 10), ONLY(is_min_sum, "the min-sum decoder"),
     .help = "the LLR taken off each message; by default 0"},

    {SETTING("family", CHOICE, family, MEANING, FOR(OPTIMIZE), "auto"), .choices = &bl_family_names,
     .is_self_explanatory = true, .is_subject = true,
     .help =
         "the shape to optimise; auto is apsk with rings or the objective threshold, else nuc2d"},
    {SETTING("size", COUNT, size, MEANING, FOR(OPTIMIZE), NULL), WITHIN(2, BL_MAX_POINTS),
     .is_subject = true, .help = "the number of points, unless a constellation or rings give it"},
    {SETTING("rings", NAME, rings, MEANING, FOR(OPTIMIZE), NULL), APSK, .is_self_explanatory = true,
     .is_subject = true,
     .help = "points per ring, such as 4+12+16; in 4+8/4+16 two rings share one grid of angles"},
    {SETTING("ratios", TEXT, ratios, MEANING, FOR(OPTIMIZE), NULL), APSK,
     .help = "the ring ratios to start from, such as 2,3,4"},
    {SETTING("phases", SWITCH, phases, MEANING, FOR(OPTIMIZE), NULL), APSK,
     .help = "turn the rings as well"},
    {SETTING("objective", CHOICE, objective, MEANING, RATES, "bicm"), .choices = &objective_names,
     .is_self_explanatory = true,
     .help =
         "the capacity to maximise or to carry a rate; or, for optimize, a real code's threshold"},
    {SETTING("power", CHOICE, power, MEANING, FOR(OPTIMIZE), "mean"), .choices = &power_names,
     ONLY(has_rate, "a rate or an efficiency; esn0 limits the mean power and peak_snr the peak"),
     .help = "the power to minimise"},
    {SETTING("effort", REAL, effort, MEANING, FOR(OPTIMIZE), "1"), WITHIN(0, 1000),
     .help = "scales the search's work; 0 climbs from the first start only"},

    {SETTING("esn0", REAL, snr, AXIS, FOR(SIMULATE) | RATES | FOR(JITTER), NULL), SNR,
     .snr_axis = BL_SNR_ESN0, .help = "mean symbol energy over N0"},
    {SETTING("ebn0", REAL, snr, AXIS, FOR(SIMULATE), NULL), SNR, .snr_axis = BL_SNR_EBN0,
     .help = "energy per payload bit over N0"},
    {SETTING("peak_snr", REAL, snr, AXIS, FOR(SIMULATE) | RATES | FOR(JITTER), NULL), SNR,
     .snr_axis = BL_SNR_PEAK, .help = "the outermost point's energy over N0"},
    {SETTING("csat_n", REAL, snr, AXIS, FOR(SIMULATE) | FOR(CAPACITY), NULL), SNR,
     .snr_axis = BL_SNR_CSAT_N,
     .help = "an amplifier's saturated power over the noise in one symbol rate"},
    {SETTING("rate", REAL, rate, AXIS, RATES, NULL), WITHIN(0.001, BL_HIGHEST_RATE),
     .help = "in place of an SNR: a code rate, such as 2/3, to find the SNR for"},
    {SETTING("efficiency", REAL, efficiency, AXIS, RATES, NULL), WITHIN(0.001, BL_MAX_LABEL_BITS),
     .unit = "bit/symbol", .help = "the same, as the bits that a symbol must carry"},
    {SETTING("distance", REAL, distance, AXIS, FOR(SPACING), NULL), WITHIN(0, BL_MAX_FRAMING_SPAN),
     .unit = "cell", .help = "count the vectors that have two components this close or closer"},
    {SETTING("fer", REAL, fer, MEANING, SEARCHES | FOR(BOUND), "1e-2"), WITHIN(1e-13, 0.9),
     ONLY(aims_at_frames, "jobs that send frames, unless per is given"),
     .help = "the frame error rate to find the SNR of"},
    {SETTING("per", REAL, per, MEANING, FOR(THRESHOLD), NULL),
     WITHIN(1e-13, BL_HIGHEST_RARE_TARGET),
     ONLY(is_rare_and_coded, "coded links with the method rare"), .is_after_first_release = true,
     .help = "in place of fer: the packet error ratio to find the SNR of"},
    {SETTING("packet_bits", COUNT, link.codec.packet_bits, MEANING, SIMULATIONS, NULL),
     WITHIN(1, BL_MAX_FRAME_BITS), .unit = "bit",
     ONLY(has_packets, "coded links, and in a threshold only with per"),
     .is_after_first_release = true,
     .help = "count wrong packets of this size too; with per, by default 1504"},
    {SETTING("method", CHOICE, method, MEANING, SIMULATIONS, "count"), .choices = &method_names,
     .is_after_first_release = true,
     .help = "count errors, or estimate rare ones by splitting and importance sampling"},
    {SETTING("floors", SWITCH, floors, MEANING, SIMULATIONS, "on"), RARE,
     .help = "look for the code's error floor too; off estimates the waterfall alone"},

    {SETTING("errors", COUNT, stop.errors, STOP, RECEIVERS, "100"), WITHIN(1, 1e12), FRAMES,
     .help = "frame errors that end a point; for a threshold, the fewest near the answer"},
    {SETTING("max_frames", COUNT, stop.max_frames, STOP, RECEIVERS, NULL), WITHIN(1, 1e15), FRAMES,
     .help = "frames that end a point (by default 1e6) or a whole threshold search (1e5 / fer); "
             "with the method rare, the plain frames that check it"},
    {SETTING("max_trials", COUNT, max_trials, STOP, SIMULATIONS, NULL), WITHIN(1, 1e15), RARE,
     .help = "decodings that end an estimate; by default 5e5 of 64 800 bits, or more of fewer"},
    {SETTING("fer_precision", REAL, fer_precision, STOP, FOR(SIMULATE), "0.5"), WITHIN(0.02, 10),
     RARE, .help = "how far fer_high may lie above fer, as a share of it"},
    {SETTING("time", REAL, stop.seconds, STOP, RECEIVERS, NULL), WITHIN(0.001, 1e9), .unit = "s",
     FRAMES, .help = "wall-clock time that ends a point or a threshold search"},
    {SETTING("stop_below", REAL, stop_below, STOP, FOR(SIMULATE), NULL), WITHIN(1e-15, 1),
     .help = "skip a curve's higher SNRs once its FER is below this"},
    {SETTING("precision", REAL, precision, STOP, SEARCHES, "0.01"), WITHIN(0.001, 10), .unit = "dB",
     FRAMES, .help = "half the width of the threshold's 95% interval"},
    {SETTING("reference", REAL, reference, NOTE, FOR(THRESHOLD), NULL), SNR,
     .help = "a threshold, such as a published one, to set beside the result"},
    {SETTING("reference_bicm", REAL, reference_bicm, NOTE, FOR(OPTIMIZE), NULL),
     WITHIN(0, BL_MAX_LABEL_BITS), .unit = "bit/symbol",
     ONLY(is_rate_design, "the objectives bicm and cm"),
     .help = "a capacity, such as a published record, to set beside the result"},
    {SETTING("seed", COUNT, seed, MEANING, LOOPS, "1"), WITHIN(0, 1e15),
     .help = "chooses the random numbers"},
    {SETTING("threads", COUNT, threads, NOTE, JOBS, NULL), WITHIN(1, 4096),
     .help =
         "of each rank; by default OMP_NUM_THREADS, else its share of the cores that it may use"},
    {SETTING("simd", NAME, simd, NOTE, JOBS | FOR(TRANSMIT) | FOR(REPLAY), "auto"),
     .is_self_explanatory = true,
     .help = "portable, avx2, avx512, neon, or auto for the best present"},
    {SETTING("label", TEXT, label, NOTE, JOBS, NULL), .is_self_explanatory = true,
     .help = "the curve's name in legends"},

    {SETTING("payload", PATH, payload, STUDY, FOR(TRANSMIT), NULL),
     .help = "a file of whole frames, each byte's top bit first"},
    {SETTING("stage", CHOICE, stage, STUDY, FOR(TRANSMIT), "all"), .choices = &stage_names,
     .help = "where to stop; mapper is after the rotation and its Q delay or cell mapping"},
    {SETTING("figure", CHOICE, figure, STUDY, FOR(PLOT), "auto"), .choices = &bl_plot_names,
     .help = "what to draw"},
    {SETTING("row", COUNT, row, STUDY, FOR(PLOT) | FOR(REPLAY), NULL), WITHIN(1, BL_MAX_ROWS),
     .help = "take only this row of each file, counting from 1"},
    {SETTING("frame", REAL, frame, STUDY, FOR(REPLAY), NULL), WITHIN(0, 1e15),
     .help = "the frame's number, from 0"},
    {SETTING("title", TEXT, title, STUDY, JOBS | FOR(PLOT), NULL), .help = "the title of figures"},
    {SETTING("out", PATH, out, STUDY, JOBS | FOR(PLOT) | FOR(MERGE), NULL),
     .help = "the HDF5 results file, or none; for plot, a .png, .svg or .pdf file"},
    {SETTING("save", PATH, save, STUDY, FOR(OPTIMIZE), NULL),
     .help = "a label,i,q or matrix file for the result; with several points, each name gets its "
             "settings"},
    {SETTING("plots", PATH, plots, STUDY, JOBS | FOR(MERGE), NULL),
     .help = "a folder for the figures, or none"},
    {SETTING("plot_format", CHOICE, plot_format, STUDY, JOBS | FOR(MERGE), "png"),
     .choices = &bl_plot_format_names, ONLY(has_plots, "runs that draw figures"),
     .help = "the format of those figures"},
    {SETTING("resume", SWITCH, resume, STUDY, JOBS, NULL),
     .help = "continue the results file, if there is one"},
    {SETTING("overwrite", SWITCH, overwrite, STUDY, JOBS | FOR(MERGE), NULL),
     .help = "replace existing results"},
    {SETTING("shard", TEXT, shard, STUDY, JOBS, NULL),
     .help = "I/N runs part I, from 0, of N; merge joins their results files"},
    {SETTING("mpi", CHOICE, mpi, STUDY, JOBS, "auto"), .choices = &bl_use_names,
     .help = "whether a launcher's ranks share this run; auto does for simulate, threshold and "
             "optimize, but not for a shard that may differ between ranks"},
    {SETTING("dry_run", SWITCH, dry_run, STUDY, JOBS, NULL),
     .help = "check the settings, count the points and name the results file; compute nothing"},
    {SETTING("checkpoint", REAL, checkpoint, STUDY, JOBS, "30"), WITHIN(0, 1e9), .unit = "s",
     .help = "how often the results file is saved"},
    {SETTING("format", CHOICE, format, STUDY,
             JOBS | FOR(SHOW) | FOR(LIST) | FOR(MERGE) | FOR(REPLAY), "table"),
     .choices = &bl_format_names, .help = "the form of standard output"},
    {SETTING("quiet", SWITCH, quiet, STUDY, JOBS | FOR(MERGE), NULL),
     .help = "show no progress and no list of files written"},
};

const size_t bl_setting_count = BL_COUNT(bl_setting_table);
_Static_assert(BL_COUNT(bl_setting_table) <= BL_MAX_SETTINGS, "raise BL_MAX_SETTINGS");
