# The patent's 16 points, with the quadrants in the order of its description and in that of its claims.
job: capacity
title: The order of the quadrants
constellation: [nuc16-as-described.csv, nuc16-as-claimed.csv]
esn0: 7.5
