/* What a user can say about a channel. A kind reads the fields of the settings that it lists, and
 * ignores the rest. */
#ifndef BL_CHANNEL_OPTIONS_H
#define BL_CHANNEL_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { BL_KNOWLEDGE_IDEAL, BL_KNOWLEDGE_ESTIMATED } bl_knowledge;

typedef struct {
    uint64_t fft_size, pilot_spacing;
    double guard; /* as a share of the FFT */
    double bandwidth_mhz;
    bool is_in_time; /* the waveform is simulated, not only each carrier's gain */
    bl_knowledge equaliser, sync;
    double frequency_offset; /* in carriers */
} bl_ofdm_options;

typedef struct {
    unsigned kind; /* its place in bl_channel_names */

    /* For every kind without an amplifier. */
    double erasure;
    uint64_t erasure_burst; /* cells */

    /* For flat/. */
    double k_factor_db;
    uint64_t fading_block; /* cells */
    double doppler;        /* cycles per cell; NAN for none */

    /* For ofdm/. */
    bl_ofdm_options ofdm;
    double echo_delay; /* as a share of the guard interval */
    const char *taps_file;

    /* For satellite/. */
    double rolloff;
    uint64_t oversampling;
    double smoothness, am_pm_deg;
    const char *amplifier_file;
} bl_channel_options;

#endif
