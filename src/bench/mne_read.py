"""Reads an EDF file into memory with MNE-Python."""

import sys

import mne

mne.io.read_raw_edf(sys.argv[1], preload=True, verbose="error")
