"""Prints the seconds that MNE-Python takes to preload an EDF file, not counting its import."""

import sys
import time

import mne

began = time.perf_counter()
mne.io.read_raw_edf(sys.argv[1], preload=True, verbose="error")
print(time.perf_counter() - began)
