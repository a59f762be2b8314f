# DVB-S2X's modes for very low SNR beside ETSI EN 302 307-2, tables 20a to 20c, with the iterations that those state.
job: threshold
title: DVB-S2X at very low SNR, at FER 1e-5
method: rare
fer: 1e-5
precision: 0.05
max_frames: 3000
cases:
  - {modcod: dvbs2x/qpsk-2/9, iterations: 50, reference: -2.85}
  - {modcod: dvbs2x/bpsk-1/5/medium, iterations: 75, reference: -6.85}
  - {modcod: dvbs2x/bpsk-11/45/medium, iterations: 75, reference: -5.50}
  - {modcod: dvbs2x/bpsk-1/3/medium, iterations: 75, reference: -4.00}
  - {modcod: dvbs2x/bpsk-s-1/5/short, iterations: 75, reference: -9.9}
  - {modcod: dvbs2x/bpsk-s-11/45/short, iterations: 75, reference: -8.3}
  - {modcod: dvbs2x/bpsk-1/5/short, iterations: 75, reference: -6.1}
  - {modcod: dvbs2x/bpsk-4/15/short, iterations: 75, reference: -4.9}
  - {modcod: dvbs2x/bpsk-1/3/short, iterations: 75, reference: -3.72}
