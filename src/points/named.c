#include "points/named.h"

#include <math.h>

static bl_status square_qam(size_t bits, bl_arena *arena, const bl_constellation **out,
                            bl_error *error)
{
    const size_t side = (size_t)1 << bits / 2;
    double *levels;
    BL_NEW(levels, side, arena, error);
    for (size_t rank = 0; rank < side; rank++)
        levels[rank] = (double)side - 1 - 2 * (double)rank;
    return bl_constellation_from_levels(levels, bits / 2, arena, out, error);
}

static bl_status gray_psk(size_t bits, bl_arena *arena, const bl_constellation **out,
                          bl_error *error)
{
    const size_t size = (size_t)1 << bits;
    double *i, *q;
    BL_NEW(i, size, arena, error);
    BL_NEW(q, size, arena, error);
    for (size_t rank = 0; rank < size; rank++) {
        const double angle = 2 * M_PI * (double)rank / (double)size;
        i[bl_gray(rank)] = cos(angle);
        q[bl_gray(rank)] = 2 * rank == size ? 0 : sin(angle);
    }
    return bl_constellation_create(i, q, size, arena, out, error);
}

static bl_status dvb_8psk(size_t bits, bl_arena *arena, const bl_constellation **out,
                          bl_error *error)
{
    static const double i[] = {M_SQRT1_2, 1, -1, -M_SQRT1_2, 0, M_SQRT1_2, -M_SQRT1_2, 0};
    static const double q[] = {M_SQRT1_2, 0, 0, -M_SQRT1_2, 1, -M_SQRT1_2, M_SQRT1_2, -1};
    return bl_constellation_create(i, q, (size_t)1 << bits, arena, out, error);
}

/* TS 38.211, clause 5.1: with s = 1 - 2 b for each bit of an axis, its level is
 * s0 (2^(n-1) - s1 (2^(n-2) - ...)). That is Gray labelled, from the inside outwards. */
static bl_status nr_qam(size_t bits, bl_arena *arena, const bl_constellation **out, bl_error *error)
{
    const size_t axis_bits = bits / 2, side = (size_t)1 << axis_bits;
    double *levels;
    BL_NEW(levels, side, arena, error);
    for (size_t rank = 0; rank < side; rank++) {
        double level = 0;
        for (size_t b = axis_bits; b-- > 0;) {
            const double magnitude = (double)(side >> (b + 1)) - level;
            level = bl_label_bit(bl_gray(rank), b, axis_bits) ? -magnitude : magnitude;
        }
        levels[rank] = level;
    }
    return bl_constellation_from_levels(levels, axis_bits, arena, out, error);
}

static bl_status diagonal_bpsk(size_t bits, bl_arena *arena, const bl_constellation **out,
                               bl_error *error)
{
    static const double both[] = {1, -1};
    return bl_constellation_create(both, both, (size_t)1 << bits, arena, out, error);
}

#define NR "Gray square QAM, labelled as in NR"
#define PSK "Gray PSK, anticlockwise from +1"
#define QAM "Gray square QAM, labelled as in DVB-T2"
#define USUAL_CROSS "the usual quasi-Gray cross, with all its bits coded"
#define CROSS "a patent's cross with uncoded bits; see folding and coded_bits"

static const struct {
    const char *name;
    size_t bits;
    bl_status (*create)(size_t bits, bl_arena *arena, const bl_constellation **out,
                        bl_error *error); /* NULL for a cross that has settings */
    const char *summary;
} named[] = {
    {"bpsk", 1, gray_psk, "0 is +1 and 1 is -1"},
    {"qpsk", 2, square_qam, "labelled as in DVB-S2"},
    {"8psk", 3, dvb_8psk, "labelled as in DVB-S2"},
    {"16psk", 4, gray_psk, PSK},
    {"32psk", 5, gray_psk, PSK},
    {"64psk", 6, gray_psk, PSK},
    {"128psk", 7, gray_psk, PSK},
    {"256psk", 8, gray_psk, PSK},
    {"512psk", 9, gray_psk, PSK},
    {"1024psk", 10, gray_psk, PSK},
    {"2048psk", 11, gray_psk, PSK},
    {"4096psk", 12, gray_psk, PSK},
    {"qam4", 2, square_qam, "the same as qpsk"},
    {"qam16", 4, square_qam, QAM},
    {"qam32", 5, bl_usual_cross, USUAL_CROSS},
    {"qam64", 6, square_qam, QAM},
    {"qam128", 7, bl_usual_cross, USUAL_CROSS},
    {"qam256", 8, square_qam, QAM},
    {"qam512", 9, bl_usual_cross, USUAL_CROSS},
    {"qam1024", 10, square_qam, QAM},
    {"qam2048", 11, bl_usual_cross, USUAL_CROSS},
    {"qam4096", 12, square_qam, QAM},
    {"qam16384", 14, square_qam, QAM},
    {"qam65536", 16, square_qam, QAM},
    {"cross32", 5, NULL, CROSS},
    {"cross128", 7, NULL, CROSS},
    {"cross512", 9, NULL, CROSS},
    {"cross2048", 11, NULL, CROSS},
    {"nr-bpsk", 1, diagonal_bpsk, "0 is 1 + j and 1 is -1 - j"},
    {BL_PI2_BPSK, 1, diagonal_bpsk, "the same, with every other symbol turned by 90 degrees"},
    {"nr-qpsk", 2, nr_qam, "the same as qpsk"},
    {"nr-qam16", 4, nr_qam, NR},
    {"nr-qam64", 6, nr_qam, NR},
    {"nr-qam256", 8, nr_qam, NR},
    {"nr-qam1024", 10, nr_qam, NR},
};

const bl_names bl_named_constellations = BL_NAMES_OF(named);

bl_status bl_named_constellation(size_t index, bl_cross_options cross, bl_arena *arena,
                                 const bl_constellation **out, bl_error *error)
{
    return named[index].create ? named[index].create(named[index].bits, arena, out, error)
                               : bl_cross_create(named[index].bits, cross, arena, out, error);
}

bool bl_is_cross(const char *name)
{
    size_t index;
    return name && bl_names_contain(BL_NAMES(named), name, &index) && !named[index].create;
}

const char *bl_named_constellation_summary(size_t index)
{
    return named[index].summary;
}
