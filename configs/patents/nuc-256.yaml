# Patent ES 2 807 077: the table of 256 points, with one design for each SNR.
job: optimize
title: 256 points, each designed for its SNR
size: 256
family: [nuc1d, nuc2d]
esn0: 6:2:24
effort: 0.3
