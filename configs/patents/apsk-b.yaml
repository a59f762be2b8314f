# Patent ES 2 629 907 compares with B, Kayhan and Montorsi's 32 points for a peak SNR of 15 dB. Their coordinates are
# not at hand, so this designs a constellation by the same criterion. The other apsk studies read its results file.
job: optimize
title: B, regenerated
family: free
size: 32
peak_snr: 15
out: ../../results/patents/apsk-b.h5
