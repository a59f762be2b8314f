# What rotation gains when every cell fades independently: patent ES 2 372 651.
job: threshold
title: Rotated against plain QAM on Rayleigh fading
channel: rayleigh
precision: 0.015
errors: 50
modcod:
  - dvbt2/qpsk-1/2
  - dvbt2/qpsk-5/6
  - dvbt2/16qam-1/2
  - dvbt2/16qam-5/6
  - dvbt2/64qam-1/2
  - dvbt2/64qam-5/6
  - dvbt2/256qam-1/2
  - dvbt2/256qam-5/6
rotation: [off, standard, uniform]
