#include "channel/satellite/amplifier.h"

#include "core/decibel.h"

#include <gsl/gsl_interp.h>

void bl_hard_limiter(const bl_amplifier_options *options, const double *inputs, size_t count,
                     bl_response *out)
{
    (void)options;
    for (size_t n = 0; n < count; n++)
        out[n] = (bl_response){fmin(inputs[n], 1), 0};
}

/* A travelling-wave tube: A = 2 r / (1 + r^2), and a turn in proportion to r^2 / (1 + b r^2). */
void bl_saleh_amplifier(const bl_amplifier_options *options, const double *inputs, size_t count,
                        bl_response *out)
{
    const double b = 9.1040 / 1.1517; /* Saleh's beta of phase over his beta of amplitude */
    for (size_t n = 0; n < count; n++) {
        const double r2 = inputs[n] * inputs[n];
        out[n] = (bl_response){2 * inputs[n] / (1 + r2),
                               options->am_pm_deg * M_PI / 180 * (1 + b) * r2 / (1 + b * r2)};
    }
}

/* A solid-state amplifier: A = r / (1 + r^2p)^(1 / 2p). */
void bl_rapp_amplifier(const bl_amplifier_options *options, const double *inputs, size_t count,
                       bl_response *out)
{
    const double exponent = 2 * options->smoothness;
    for (size_t n = 0; n < count; n++) {
        const double smaller =
            fmin(inputs[n], 1 / inputs[n]); /* so that the power cannot overflow */
        out[n] =
            (bl_response){fmin(inputs[n], 1) / pow(1 + pow(smaller, exponent), 1 / exponent), 0};
    }
}

/* Monotone cubics between the rows. Below them the amplifier is linear; above, its output stays. */
void bl_measured_amplifier(const bl_amplifier_options *options, const double *inputs, size_t count,
                           bl_response *out)
{
    const bl_amplifier_table *const table = options->table;
    gsl_interp *const output = gsl_interp_alloc(gsl_interp_steffen, table->rows);
    gsl_interp *const phase = gsl_interp_alloc(gsl_interp_steffen, table->rows);
    gsl_interp_init(output, table->input_db, table->output_db, table->rows);
    gsl_interp_init(phase, table->input_db, table->phase_deg, table->rows);
    for (size_t n = 0; n < count; n++) {
        const double input_db = 2 * bl_to_db(inputs[n]);
        const double within =
            fmax(table->input_db[0], fmin(input_db, table->input_db[table->rows - 1]));
        const double output_db =
            gsl_interp_eval(output, table->input_db, table->output_db, within, NULL) +
            fmin(0, input_db - within);
        out[n] = (bl_response){
            bl_from_db(output_db / 2),
            gsl_interp_eval(phase, table->input_db, table->phase_deg, within, NULL) * M_PI / 180};
    }
    gsl_interp_free(output);
    gsl_interp_free(phase);
}
