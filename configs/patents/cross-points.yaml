# Patent ES 2 713 703: the rectangle, and its four foldings.
job: capacity
constellation: [cross32, cross128, cross512, cross2048]
folding: [none, 1, 2, 3, 4]
esn0: 20
