job: capacity
title: "Figure 6: against mean SNR"
esn0: 6:1:18
cases:
  - {label: 4+8+4+16APSK, constellation: dvbs2x/32apsk-32/45}
  - {label: A, constellation: dvbs2/32apsk-3/4}
  - {label: B, constellation: ../../results/patents/apsk-b.h5}
