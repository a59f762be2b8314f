/* The codec stage: from a frame's payload to planes of label bits, and from planes of LLRs back to
 * a count of errors.
 *
 * All that happens to bits belongs here: outer and inner codes, rate matching and the bit
 * interleaver. uncoded.c is the smallest pattern. block.c sends one block of any LDPC code, with
 * BCH or a CRC, puncturing, shortening and repetition. segments.c sends a payload in several such
 * blocks, and harq.c sends more of it until it is received.
 *
 * A new kind is a file that defines a bl_codec_steps and a function that makes its description. A
 * standard (standards/standard.h) calls that function, with the user's bl_codec_options. A kind may
 * hold other codecs and call their steps, to send several blocks in a frame or to work on the
 * payload before they do. Each that it holds has its own workspace and stride. One that goes round
 * any standard's codec is added in setup/setup.c. */
#ifndef BL_CODEC_CODEC_H
#define BL_CODEC_CODEC_H

#include "codec/interleaver.h"
#include "codec/rate_matching.h"
#include "fec/decoder_steps.h"

#define BL_MAX_TRANSMISSIONS 8

/* What became of one frame. sim/counts.c adds up its fields. */
typedef struct {
    uint32_t bit_errors;      /* in the payload */
    uint32_t ldpc_bit_errors; /* in the inner code's information bits, before any outer code */
    uint32_t packet_errors;   /* packets of the payload that have an error, if it has packets */
    uint32_t iterations;
    uint32_t failed_checks;      /* by the word that the inner decoder handed on */
    uint32_t has_deferred_retry; /* 1 if the outcome is not final: see `defer_retries` */
    /* Each of these three is 0 or 1, however many blocks the frame has. */
    uint32_t was_retried;        /* the fast decoder handed it to sum-product */
    uint32_t is_ldpc_undetected; /* the inner decoder ended on a wrong codeword */
    uint32_t is_undetected;      /* so did the last decoder, be it inner or outer */
    /* The chain sets these two parts of bit_errors: in the codec's payload, and beside it. */
    uint32_t coded_bit_errors, uncoded_bit_errors;
    /* With HARQ: how many were sent, and a mask whose bit t is set if the payload was still wrong
     * after t + 1 transmissions. */
    uint32_t transmissions, wrong_after;
} bl_frame_outcome;

typedef struct bl_codec_steps bl_codec_steps;

/* A codec's description. It is immutable, and threads share it. */
typedef struct {
    const bl_codec_steps *steps;
    size_t payload_bits; /* over the symbols, they give the efficiency and so Eb/N0 */
    /* In a whole frame: those into the inner code, less any that are shortened, and those that are
     * sent, repeats included. Their ratio is the rate that a perfect code is compared at. */
    size_t information_bits, sent_bits;
    /* Plane b holds bit b of each symbol, one bit a byte. Planes are bl_plane_stride apart. */
    size_t planes, symbols;
    bool is_coded;        /* it corrects errors, so that it has a threshold and a limit */
    bool reads_coarsely;  /* it rounds the LLRs */
    bool gives_no_priors; /* though it is coded, so that it takes no rounds of demapping */
    size_t transmissions; /* the symbols are so many equal parts of HARQ; or 0 without that */
    /* For those who study a codec's parts; each is NULL or 0 if it has none. */
    const bl_ldpc *ldpc;
    const bl_rate_matching *matching;
    size_t outer_corrects;             /* so many wrong information bits */
    const bl_interleaver *interleaver; /* of the first block, where there are several */
    const void *own;                   /* the kind's */
} bl_codec;

static inline size_t bl_plane_stride(const bl_codec *codec)
{
    return bl_round_up(codec->symbols, BL_PADDING);
}

/* A short code is decoded in many lanes at once, with one frame in each. A frame's outcome must not
 * depend on its lane, or on the others. */
typedef struct {
    size_t (*count)(const void *workspace); /* at most BL_MAX_LANES */
    /* Starts to decode the frame that was last encoded, and keeps what was sent for that lane. */
    void (*load)(void *workspace, size_t lane, const float *llr_planes);
    /* Returns a lane that has finished, or BL_MAX_LANES if none is loaded. */
    size_t (*run)(void *workspace);
    /* Must the lane's LLRs be given again to finish it? */
    bool (*needs_llrs)(const void *workspace, size_t lane);
    /* Frees the lane, and makes its frame the last decoded. The LLRs are NULL unless needed. */
    void (*finish)(void *workspace, size_t lane, const float *llr_planes);
} bl_codec_lanes;

/* A decoder's word after one iteration. */
typedef struct {
    const char *decoder;
    size_t round, iteration;
    size_t failed_checks, wrong_information_bits;
    size_t length;
    const uint8_t *sent, *decided;
} bl_iteration;

typedef struct {
    void (*see)(void *context, const bl_iteration *iteration);
    void *context;
} bl_watcher;

/* The inner code's word that was last sent, and its LLRs, in the code's own order. */
typedef struct {
    const uint8_t *codeword;
    const float *llrs;
    const uint8_t *decided; /* the word that was last decoded; whole after `decide_all` */
} bl_codec_view;

struct bl_codec_steps {
    /* Makes one thread's state and scratch, which the other steps take. */
    bl_status (*create_workspace)(const bl_codec *codec, bl_simd tier, bl_arena *arena,
                                  void **workspace, bl_error *error);
    /* The payload is packed (core/bits.h). The workspace keeps what it needs of it for
     * `count_errors`. Planes start as all ones, so filler symbols of ones need not be written. */
    void (*encode)(void *workspace, const uint8_t *payload, uint8_t *planes);
    /* Decodes the frame that was last encoded, from its LLRs alone. `round` counts from 0. Unless
     * `prior_planes` is NULL, a decoder that has not solved the frame may fill them with what it
     * has learnt, and return true to have the frame demapped again. */
    bool (*decode)(void *workspace, size_t round, const float *llr_planes, float *prior_planes);
    /* Compares what was last decoded with what was sent. */
    bl_frame_outcome (*count_errors)(void *workspace);

    /* The rest may be NULL. */
    const bl_codec_lanes *lanes;
    /* Writes the planes as they were last decoded. A link with uncoded planes needs it. */
    void (*write_decisions)(const void *workspace, uint8_t *planes);
    /* Reports each iteration from now on. */
    void (*watch)(void *workspace, bl_watcher watcher);
    bl_codec_view (*view)(const void *workspace);
    /* Decides the parity bits too from now on, which changes no outcome. */
    void (*decide_all)(void *workspace);
    /* While on, a retry that is unlikely to help is left out, and the outcome says so. */
    void (*defer_retries)(void *workspace, bool is_on);
};

#endif
