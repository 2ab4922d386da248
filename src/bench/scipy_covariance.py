"""Seconds that SciPy takes for the set covariance of an NPY recording at 128 Hz, on one thread."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import sys
import time

import numpy
from scipy import linalg, signal

BANDS = [(1, 4), (4, 8), (8, 13), (13, 30), (30, 45)]
RATE, LENGTH = 128, 640


def band_pass(samples, band):
    return signal.sosfiltfilt(signal.butter(4, band, "bandpass", fs=RATE, output="sos"), samples)


def logarithm(segment):
    values, vectors = linalg.eigh(segment @ segment.T / LENGTH, driver="evd")
    return (vectors * numpy.log(numpy.maximum(values, 1e-6 * values.mean()))) @ vectors.T


recording = numpy.load(sys.argv[1]).astype(float)
upper = numpy.triu_indices(len(recording))
began = time.perf_counter()
rows = []
for edges in BANDS:
    filtered = band_pass(recording, edges)
    starts = range(0, filtered.shape[1] - LENGTH + 1, LENGTH)
    rows.append([logarithm(filtered[:, start : start + LENGTH])[upper] for start in starts])
print(time.perf_counter() - began)
