# The foldings of patent ES 2 713 703, the rectangle that they come from, and the usual cross. All have 128 points and
# 6.2 payload bits a symbol: 4 bits at rate 4/5 and 3 uncoded, or 7 bits at rate 8/9.
title: 128 points with 6.2 bit/symbol on AWGN
constellation: cross128
code: dvbs2-normal-4_5
interleaver: random
errors: 50
max_frames: 5000
stop_below: 1e-3
cases:
  - {folding: 1, esn0: 20:0.1:22, label: folding 1}
  - {folding: 2, esn0: 20:1:30, label: folding 2}
  - {folding: 3, esn0: 20:0.1:22, label: folding 3}
  - {folding: 4, esn0: 20:1:30, label: folding 4}
  - {folding: none, esn0: 21:0.1:23, label: rectangle}
  - {folding: gray, code: dvbs2-normal-8_9, esn0: 20.4:0.1:22, label: "quasi-Gray, all coded"}
