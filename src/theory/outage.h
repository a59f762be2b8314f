/* Fading that holds one gain for a whole codeword. No code then works while the gain is too low, so
 * the limit at a frame error rate is that of the unfaded channel plus a margin. */
#ifndef BL_THEORY_OUTAGE_H
#define BL_THEORY_OUTAGE_H

/* How far below its mean, in dB, Rice fading takes the power with this probability. `k_factor` is a
 * ratio, and 0 for Rayleigh fading. */
double bl_fade_margin_db(double k_factor, double probability);

#endif
