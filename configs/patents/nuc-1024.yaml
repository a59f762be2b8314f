# Patent ES 2 807 077: the table of 1024 points, with one design for each SNR.
job: optimize
title: 1024 points, each designed for its SNR
size: 1024
family: [nuc1d, nuc2d]
esn0: 10:2:28
effort: 0.3
