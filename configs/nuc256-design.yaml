# 256 points for LDPC rate 2/3, which nuc256-thresholds.yaml then simulates. The design rate is a little
# higher, because a real code starts to work about 0.8 dB above capacity.
job: optimize
title: 256 points for LDPC rate 2/3
family: nuc2d
size: 256
rate: 0.7
save: ../results/nuc256.csv
