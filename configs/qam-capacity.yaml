job: capacity
title: Gray QAM on AWGN
constellation: [qpsk, qam16, qam64, qam256, qam1024]
esn0: -5:1:35
