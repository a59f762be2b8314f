# Patent ES 2 372 651: QAM turned until each axis alone is a uniform PAM.
job: capacity
constellation: [qpsk, qam16, qam64]
rotation: uniform
channel: rayleigh
esn0: 15
