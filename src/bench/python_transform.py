"""Times the Python package on an NPY of trials. It prints the seconds of one warm trial, and of them all."""

import sys
import timeit

import numpy as np

import topofm

X = np.load(sys.argv[1])
deep = topofm.Embeddings(
    "time", 128, sys.argv[2], weights=sys.argv[3], scaling="z", colours="grey", size=32, stage=2
)
deep.fit_transform(X)
if len(sys.argv) > 4:
    one = np.median(timeit.repeat(lambda: deep.transform(X[:1]), number=1, repeat=60))
    print(one, timeit.timeit(lambda: deep.transform(X), number=1))
