"""Writes the set covariance of an NPY recording as CSV. The arguments are NPY, RATE and CSV."""

import os

# Idle BLAS threads would spin, and count as processor time.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import sys

import numpy
from scipy import linalg, signal

BANDS = [(1, 4), (4, 8), (8, 13), (13, 30), (30, 45)]
RATE = int(sys.argv[2])
LENGTH = 5 * RATE


def band_pass(samples, band):
    return signal.sosfiltfilt(signal.butter(4, band, "bandpass", fs=RATE, output="sos"), samples)


def logarithm(segment):
    values, vectors = linalg.eigh(segment @ segment.T / LENGTH, driver="evd")
    return (vectors * numpy.log(numpy.maximum(values, 1e-6 * values.mean()))) @ vectors.T


recording = band_pass(numpy.load(sys.argv[1]), (0.5, 50))
upper = numpy.triu_indices(len(recording))
blocks = []
for edges in BANDS:
    filtered = band_pass(recording, edges)
    starts = range(0, filtered.shape[1] - LENGTH + 1, LENGTH)
    blocks.append([logarithm(filtered[:, start : start + LENGTH])[upper] for start in starts])
numpy.savetxt(sys.argv[3], numpy.hstack(blocks), delimiter=",")
