# Patent ES 2 807 077: the table of 64 points, with one design for each SNR.
job: optimize
title: 64 points, each designed for its SNR
size: 64
family: [nuc1d, nuc2d]
esn0: [2:2:10, 11.5, 12:2:20]
