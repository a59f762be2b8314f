# B has no evenly spaced outer ring, so there is no Viterbi-Viterbi detector for it.
job: jitter
title: "Figure 12: carrier jitter against peak SNR"
peak_snr: 12:1:24
detector: [optimal, decision-directed, viterbi-viterbi]
cases:
  - {label: 4+8+4+16APSK, constellation: dvbs2x/32apsk-32/45}
  - {label: A, constellation: dvbs2/32apsk-3/4}
  - {label: B, constellation: ../../results/patents/apsk-b.h5, detector: [optimal, decision-directed]}
