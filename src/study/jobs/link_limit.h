/* The SNR that a link would need with a perfect code: a threshold's `capacity_db`. */
#ifndef BL_STUDY_JOBS_LINK_LIMIT_H
#define BL_STUDY_JOBS_LINK_LIMIT_H

#include "link/link.h"
#include "study/jobs/job.h"

/* Where the BICM rate, as a mean over the channel's gains, is `rate`. That holds for fixed paths
 * too: the frequency interleaver deals each frame a fair sample of the carriers. */
bl_status bl_ergodic_limit_db(const bl_task *task, const bl_link *link, double rate,
                              bl_arena *scratch, double *snr_db, bl_error *error);

/* Where a perfect code of the LDPC code's rate, with a one-pass receiver, reaches
 * `fer`. That is the ergodic limit, or the outage limit if each frame meets just one gain. NAN for
 * other channels with memory, for the OFDM waveform, and for links with uncoded bits. */
bl_status bl_link_limit_db(const bl_task *task, const bl_link *link, double fer, bl_arena *scratch,
                           double *snr_db, bl_error *error);

#endif
