# Rotation in more dimensions: patent ES 2 750 847.
job: threshold
title: Rotation in 2, 4 and 8 dimensions on Rayleigh fading
channel: rayleigh
precision: 0.02
errors: 50
modcod: [dvbt2/qpsk-1/2/short, dvbt2/qpsk-4/5/short, dvbt2/16qam-4/5/short]
erasure: [0, 0.15]
cases:
  - {rotation: off}
  - {rotation: standard, dimensions: [2, 4, 8]}
