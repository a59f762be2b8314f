/* The rules of DVB-S2 that DVB-T2 takes over. */
#ifndef BL_STANDARDS_DVBS2_H
#define BL_STANDARDS_DVBS2_H

#include "standards/standard.h"

/* Starts the parts with the inner code, and the BCH code if it is on. By default it is with a
 * MODCOD and a built-in code (EN 302 307-1, clause 5.3). */
bl_status bl_dvb_codes(const bl_codec_request *request, bl_arena *arena, bl_block_parts *parts,
                       bl_codec_options *resolved, bl_error *error);

/* Resolves the interleaver "standard". It is the MODCOD's if the link `fits` that. Otherwise the
 * rule of EN 302 307-1, clause 5.3.3, holds: none up to QPSK, and above it the columns in order. */
void bl_dvb_choose_interleaver(const bl_codec_request *request, bool fits,
                               bl_codec_options *resolved);

/* The baseband scrambler of clause 5.2.2: 1 + x^14 + x^15, from 100101010000000. */
bl_status bl_dvb_scrambler(size_t bits, bl_arena *arena, const uint8_t **out, bl_error *error);

#endif
