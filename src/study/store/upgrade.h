/* Brings a table that an earlier release stored up to date in memory, so that its rows can be
 * compared with this release's. */
#ifndef BL_STUDY_STORE_UPGRADE_H
#define BL_STUDY_STORE_UPGRADE_H

#include "io/results.h"

/* The version of the decoders that counted a row's first frames. */
extern const bl_column_spec bl_decoder_version_column;

#define BL_MIXED_DECODERS_WARNING                                                            \
    "it was begun by an earlier decoder, which can lose frames that this one does not, and " \
    "counts no retries or undetected errors"

/* Did a decoder that counts differently from today's begin this row? */
bool bl_is_of_earlier_decoder(const bl_results *results, size_t row);

/* Says which figure of a row the first release got wrong, until the row is resumed; or NULL. */
const char *bl_outdated_figure(const bl_results *results, size_t row);

/* Marks the rows that the first decoder counted, and completes weak checksums. Those of
 * constellations follow from the stored points. Any other file is taken to be the one in `present`
 * that has the same weak checksum, which is all that can be known. */
bl_status bl_upgrade_results(bl_results *stored, const bl_results *present, bl_error *error);

#endif
