/* The receiver behind an amplifier, against a model that the test builds from the definitions. */
#include "tests/support.h"

#include <complex.h>
#include <gsl/gsl_fft_complex.h>

enum { SYMBOLS = 1 << 14, OVERSAMPLING = 8, SAMPLES = SYMBOLS * OVERSAMPLING };

#define ROLLOFF 0.25

/* The root-raised cosine, as a filter in frequency with the gain 1 at its centre. */
static void filter(double complex *samples)
{
    gsl_fft_complex_radix2_forward((double *)samples, 1, SAMPLES);
    for (size_t n = 0; n < SAMPLES; n++) {
        const double frequency = (double)(n < SAMPLES / 2 ? n : SAMPLES - n) / SYMBOLS;
        const double into_slope = (frequency - (1 - ROLLOFF) / 2) / ROLLOFF;
        samples[n] *= cos(M_PI / 2 * fmin(1, fmax(0, into_slope)));
    }
    gsl_fft_complex_radix2_inverse((double *)samples, 1, SAMPLES);
}

static double power_of(double complex z)
{
    return creal(z * conj(z));
}

/* The levels of 16-QAM along an axis, whose Gray labels are rank ^ rank >> 1. */
static double level(unsigned rank)
{
    return (2.0 * rank - 3) / sqrt(10);
}

/* The sum of 1 - log2(1 + e^-L) over an axis's two bits, where L favours the bit that was sent. */
static double information(unsigned sent, double received, double n0)
{
    double sum = 0;
    for (unsigned bit = 0; bit < 2; bit++) {
        double all = 0, right = 0;
        for (unsigned rank = 0; rank < 4; rank++) {
            const double likelihood = exp(-pow(received - level(rank), 2) / n0);
            const unsigned differences = (rank ^ rank >> 1) ^ (sent ^ sent >> 1);
            all += likelihood;
            right += differences >> bit & 1 ? 0 : likelihood;
        }
        sum += 1 + log2(right / all);
    }
    return sum;
}

typedef struct {
    double obo_db, rate, rate_deviation;
} link_figures;

/* 16-QAM through a hard limiter. The receiver divides by the least-squares gain, and adds the power
 * that this leaves unexplained to N0. */
static link_figures model_of_limiter(double ibo_db, double csat_n_db)
{
    double complex *const samples = NEW(double complex, SAMPLES);
    double complex *const sent = NEW(double complex, SYMBOLS);
    unsigned *const ranks = NEW(unsigned, (size_t)2 * SYMBOLS);
    for (size_t s = 0; s < SYMBOLS; s++) {
        /* A shuffle in which each point occurs equally often, so that the power is exactly 1. */
        const size_t other = (size_t)(uniform() * (double)(s + 1));
        for (size_t part = 0; part < 2; part++) {
            ranks[2 * s + part] = ranks[2 * other + part];
            ranks[2 * other + part] = s >> 2 * part & 3;
        }
    }
    for (size_t s = 0; s < SYMBOLS; s++) {
        sent[s] = level(ranks[2 * s]) + I * level(ranks[2 * s + 1]);
        samples[s * OVERSAMPLING] = OVERSAMPLING * pow(10, -ibo_db / 20) * sent[s];
    }
    filter(samples);
    double output_power = 0;
    for (size_t n = 0; n < SAMPLES; n++) {
        samples[n] /= fmax(1, cabs(samples[n]));
        output_power += power_of(samples[n]) / SAMPLES;
    }
    filter(samples);

    double complex gain = 0;
    double distortion = 0, mean = 0, square = 0;
    for (size_t s = 0; s < SYMBOLS; s++)
        gain += samples[s * OVERSAMPLING] * conj(sent[s]) / SYMBOLS;
    for (size_t s = 0; s < SYMBOLS; s++)
        distortion += power_of(samples[s * OVERSAMPLING] / gain - sent[s]) / SYMBOLS;
    const double n0 = pow(10, -csat_n_db / 10) / power_of(gain);
    for (size_t s = 0; s < SYMBOLS; s++) {
        const double complex y = samples[s * OVERSAMPLING] / gain;
        const double i = creal(y) + sqrt(n0 / 2) * gaussian();
        const double q = cimag(y) + sqrt(n0 / 2) * gaussian();
        const double rate = information(ranks[2 * s], i, n0 + distortion) +
                            information(ranks[2 * s + 1], q, n0 + distortion);
        mean += rate / SYMBOLS;
        square += rate * rate / SYMBOLS;
    }
    return (link_figures){-10 * log10(output_power), mean, sqrt((square - mean * mean) / SYMBOLS)};
}

/* Here the distortion is several times the noise. A demapper that left it out of N0 would be too
 * sure of its wrong bits. The output back-off counts the distortion too; the model's few symbols
 * give it to about 0.005 dB. */
TEST(the_demapper_takes_distortion_for_noise)
{
    const link_figures expected = model_of_limiter(-3, 20);
    const bl_results *r =
        job("capacity", "constellation=qam16 channel=hard-limiter rolloff=%g ibo=-3 csat_n=20",
            ROLLOFF);
    NEAR(AT(r, 0, "bicm"), expected.rate, 4 * expected.rate_deviation);
    NEAR(AT(r, 0, "obo_db"), expected.obo_db, 0.02);
}

int main(void)
{
    RUN(T(the_demapper_takes_distortion_for_noise));
}
