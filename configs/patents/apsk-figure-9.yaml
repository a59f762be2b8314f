# The best column order and back-off for each constellation at rate 5/6. apsk-waterfall.yaml then draws its curve.
job: optimize
title: "Figure 9: rate 5/6 on the hard limiter"
objective: threshold
effort: 0
interleaver: best
code: dvbs2-normal-5_6
bch: on
channel: hard-limiter
precision: 0.02
cases:
  - {label: 4+8+4+16APSK, constellation: dvbs2x/32apsk-7/9}
  - {label: A, constellation: dvbs2/32apsk-5/6}
  - {label: B, constellation: ../../results/patents/apsk-b.h5}
