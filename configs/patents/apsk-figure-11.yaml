# B has no evenly spaced outer ring, so there is no Viterbi-Viterbi detector for it.
job: jitter
title: "Figure 11: carrier jitter against mean SNR"
esn0: 10:1:22
cases:
  - {label: "4+8+4+16APSK, optimal", constellation: dvbs2x/32apsk-32/45, detector: optimal}
  - {label: "4+8+4+16APSK, viterbi-viterbi", constellation: dvbs2x/32apsk-32/45, detector: viterbi-viterbi}
  - {label: "A, optimal", constellation: dvbs2/32apsk-3/4, detector: optimal}
  - {label: "A, viterbi-viterbi", constellation: dvbs2/32apsk-3/4, detector: viterbi-viterbi}
  - {label: "B, optimal", constellation: ../../results/patents/apsk-b.h5, detector: optimal}
  - {label: "B, decision-directed", constellation: ../../results/patents/apsk-b.h5, detector: decision-directed}
