# The best column order and back-off for each constellation at rate 7/9. apsk-waterfall.yaml then draws its curve.
job: optimize
title: "Figure 10: rate 7/9 on the hard limiter"
objective: threshold
effort: 0
interleaver: best
code: dvbs2x-normal-140_180
bch: on
channel: hard-limiter
precision: 0.02
cases:
  - {label: 4+8+4+16APSK, constellation: dvbs2x/32apsk-7/9}
  - {label: A, constellation: dvbs2/32apsk-3/4}
  - {label: B, constellation: ../../results/patents/apsk-b.h5}
