# The OFDM waveform against the model of one gain per carrier, and what a real receiver loses.
job: threshold
title: 64-QAM 2/3 under 8K OFDM
modcod: dvbt2/64qam-2/3
rotation: standard
channel: [f1, p1, echo]
errors: 50
precision: 0.02
cases:
  - {ofdm: false}
  - {ofdm: true}
  - {ofdm: true, equaliser: estimated}
  - {ofdm: true, equaliser: estimated, sync: estimated, frequency_offset: 5.3}
