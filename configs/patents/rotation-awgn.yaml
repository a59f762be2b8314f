# On AWGN rotation must change nothing.
job: threshold
title: Rotation on AWGN
modcod: [dvbt2/qpsk-1/2, dvbt2/16qam-2/3, dvbt2/64qam-3/4, dvbt2/256qam-2/3]
rotation: [off, standard]
