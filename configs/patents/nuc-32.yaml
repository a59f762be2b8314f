# Patent ES 2 807 077: the table of 32 points, with one design for each SNR.
job: optimize
title: 32 points, each designed for its SNR
size: 32
family: nuc2d
esn0: 2:1:16
