# The second study that ./run_sweep.sh runs: the best 64 points with the same levels on both axes.
# Use the result with --constellation results/nuc64.csv.
job: optimize
title: Non-uniform 64-QAM for the highest BICM capacity on AWGN
family: nuc1d
size: 64
esn0: 11.5
save: ../results/nuc64.csv
