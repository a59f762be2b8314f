/* The steps by which a standard puts a block codec together, in their order. Without a code,
 * parts->ldpc stays NULL and the result is the uncoded codec. */
#ifndef BL_STANDARDS_ASSEMBLY_H
#define BL_STANDARDS_ASSEMBLY_H

#include "standards/standard.h"

/* Starts the parts with the LDPC code, its rate matching and its decoder. */
bl_status bl_assemble_inner_code(const bl_codec_request *request, bl_arena *arena,
                                 bl_block_parts *parts, bl_error *error);

/* Adds an interleaver that bl_interleaver_create knows by name. */
bl_status bl_assemble_interleaver(const bl_codec_request *request, const char *name,
                                  bl_arena *arena, bl_block_parts *parts, bl_error *error);

/* The parts' interleaver is for the bits that are sent. */
bl_status bl_assemble_codec(const bl_codec_request *request, bl_block_parts parts, bl_arena *arena,
                            const bl_codec **out, bl_error *error);

#endif
