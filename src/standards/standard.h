/* A standard turns a MODCOD's name, and the settings that replace its parts, into a codec. Its
 * MODCODs, codes and constellations are tables in data/, which catalogue.h reads.
 *
 * A new one is a file that defines a bl_standard, and a row in standard.c. dvbs2.c is the pattern.
 */
#ifndef BL_STANDARDS_STANDARD_H
#define BL_STANDARDS_STANDARD_H

#include "codec/block.h"
#include "standards/catalogue.h"

typedef enum { BL_USE_AUTO, BL_USE_ON, BL_USE_OFF } bl_use;

extern const bl_names bl_use_names;

/* A transport block is given by its sizes, or by an MCS and resource blocks. Those that are not
 * given are 0 or NAN. */
typedef struct {
    uint64_t payload_bits, sent_bits; /* the latter in each transmission */
    double target_rate;
    uint64_t mcs_table;
    double mcs;
    uint64_t resource_blocks, data_cells;
    uint64_t layers, buffer_bits;
    const char *redundancy_versions; /* such as "0,2,3,1" */
} bl_transport_options;

#define BL_MAX_TRANSPORT_BITS 4000000

/* What a user can say about a codec. A message about a field begins with its setting's name. */
typedef struct {
    const char *code; /* "none" for no code; NULL for the MODCOD's, or else none */
    bl_code_options code_file;
    bl_rate_matching_options rate_matching;
    bl_use bch, crc;
    bl_transport_options transport;
    uint64_t frame_bits;     /* without a code */
    const char *interleaver; /* "standard", a standard's own, or what bl_interleaver_create takes */
    uint64_t interleaver_seed;
    bl_decoder_options decoder;
    uint64_t packet_bits; /* or 0 */
} bl_codec_options;

/* What a standard is asked to make. */
typedef struct {
    const bl_catalogue *catalogue;
    const bl_modcod *modcod;  /* or NULL */
    bl_codec_options options; /* with `code` filled in */
    const bl_ldpc *ldpc;      /* that code, if it is already loaded */
    size_t planes;            /* the bits of each symbol that are the codec's */
    bool has_uncoded_planes;  /* a symbol has further bits */
    bool fits_modcod;         /* symbols have the MODCOD's size, with all their bits coded */
    bool shuffles_symbols;    /* frame/cell_interleaver.h is to move whole symbols */
} bl_codec_request;

typedef struct {
    /* `resolved` starts as the request's options, and gets what was chosen for "auto" and
     * "standard". */
    bl_status (*create_codec)(const bl_codec_request *request, bl_arena *arena,
                              const bl_codec **out, bl_codec_options *resolved, bl_error *error);
    /* Makes the packed sequence that is added to a payload of so many bits. */
    bl_status (*create_scrambler)(size_t bits, bl_arena *arena, const uint8_t **out,
                                  bl_error *error);
    /* The next three may be NULL. This one makes a built-in code that is not an address table. */
    bl_status (*create_code)(const char *name, bl_arena *arena, const bl_ldpc **out,
                             bl_error *error);
    /* Makes a MODCOD's constellation that is not in data/constellations/. */
    bl_status (*create_points)(const char *name, bl_arena *arena, const bl_constellation **out,
                               bl_error *error);
    /* Names the constellation that the options imply, or leaves `name` as it is. */
    bl_status (*choose_points)(const bl_codec_options *options, const char **name, bl_error *error);
    const char *interleavers; /* the names of those that only it can make, apart by blanks */
    bool interleaves_cells;   /* by default, even where nothing is rotated */
    bool rules_its_codes;     /* a link with one of its codes follows it, whatever the MODCOD */
    bool has_crc;
    bool has_transport_blocks; /* its code takes its size from bl_transport_options */
} bl_standard;

/* The standard whose name begins that of a MODCOD or a built-in code; or NULL. */
const bl_standard *bl_standard_of(const char *name);

/* A standard that rules the options' code; else the one whose own interleaver they name; else the
 * MODCOD's; else, if that is NULL, the first, whose rules hold for links of no standard. */
const bl_standard *bl_standard_for(const char *modcod, const bl_codec_options *options);

/* Is this a file, rather than a built-in code or a misspelling of one? */
bool bl_is_code_file(const char *name);

/* A standard puts a block codec together in three steps. This one starts the parts with the LDPC
 * code, its rate matching and its decoder. Without a code, parts->ldpc stays NULL. */
bl_status bl_assemble_inner_code(const bl_codec_request *request, bl_arena *arena,
                                 bl_block_parts *parts, bl_error *error);

/* Adds an interleaver that bl_interleaver_create knows by name. */
bl_status bl_assemble_interleaver(const bl_codec_request *request, const char *name,
                                  bl_arena *arena, bl_block_parts *parts, bl_error *error);

/* Makes the codec, or without a code the uncoded one. The interleaver is for the bits that are
 * sent. */
bl_status bl_assemble_codec(const bl_codec_request *request, bl_block_parts parts, bl_arena *arena,
                            const bl_codec **out, bl_error *error);

#endif
