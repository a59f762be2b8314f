/* The densities of a link's label bits, as they leave the demapper. */
#ifndef BL_EVOLUTION_LABEL_BITS_H
#define BL_EVOLUTION_LABEL_BITS_H

#include "evolution/density.h"
#include "tuning/meter.h"

typedef struct {
    const bl_link *link;
    bl_meter *meter; /* to measure them; NULL to compute them, for a plain link */
    const bl_density_rules *rules;
    size_t threads;
} bl_label_source;

/* Sets a density for each label bit, with one SNR in each lane. */
bl_status bl_label_densities(const bl_label_source *source, const double snr_db[BL_DENSITY_LANES],
                             bl_density *of_label_bits, bl_error *error);

#endif
