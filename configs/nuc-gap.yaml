# Two-dimensional against one-dimensional non-uniform constellations, each designed for its SNR.
job: optimize
title: Non-uniform constellations, each designed for its SNR
family: [nuc1d, nuc2d]
effort: 0.3
cases:
  - {size: 16, esn0: 0:1:13}
  - {size: 64, esn0: 2:2:20}
  - {size: 256, esn0: 6:2:24}
