# Run nuc256-design.yaml first. The random interleaver favours neither constellation; capacity_db is the
# threshold that BICM capacity predicts for a perfect code.
job: threshold
title: Uniform against optimised 256 points, rate 2/3, FER 1e-2
code: dvbs2-normal-2_3
bch: on
interleaver: [random, columns]
constellation: [qam256, ../results/nuc256.csv]
