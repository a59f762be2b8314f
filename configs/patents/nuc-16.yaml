# Patent ES 2 807 077: the table of 16 points, with one design for each SNR.
job: optimize
title: 16 points, each designed for its SNR
size: 16
family: [nuc1d, nuc2d]
esn0: [0:1:8, 8.5, 9:1:13]
