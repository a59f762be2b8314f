job: capacity
title: "Figure 7: against peak SNR"
peak_snr: 9:1:21
cases:
  - {label: 4+8+4+16APSK, constellation: dvbs2x/32apsk-32/45}
  - {label: A, constellation: dvbs2/32apsk-3/4}
  - {label: B, constellation: ../../results/patents/apsk-b.h5}
