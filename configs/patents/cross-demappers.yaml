# What demapping each axis alone loses against the two-dimensional demapper.
job: threshold
title: Demappers of cross QAM
code: dvbs2-normal-4_5
interleaver: random
constellation: cross128
fer: 0.1
precision: 0.003
demapper: [exact, per-axis]
