"""Writes the FIF samples of FifFormatTest with MNE-Python. Run it in this folder."""

import datetime

import mne
import numpy as np

NAMES = ["Fp1", "Fp2", "F3", "F4", "C3", "C4", "P3", "P4", "O1", "O2", "Fz", "Cz"]
RATE = 64

# Channel c is (c + 1) microvolts times a sine of (c + 2) Hz.
time = np.arange(6 * RATE) / RATE
values = np.array([(c + 1) * 1e-6 * np.sin(2 * np.pi * (c + 2) * time) for c in range(13)])
raw = mne.io.RawArray(values, mne.create_info(NAMES + ["Heart"], RATE, ["eeg"] * 12 + ["ecg"]))
raw.set_montage("standard_1005")
raw.set_meas_date(datetime.datetime(2020, 1, 1, tzinfo=datetime.timezone.utc))
mne.make_fixed_length_epochs(raw, 2).save("plain-epo.fif", overwrite=True)

raw.info["bads"] = ["C3"]
raw.set_annotations(mne.Annotations([2, 4], [1, 1], ["BAD_blink", "tone"]))
raw.crop(1).save("marked_raw.fif", overwrite=True)
np.savetxt("interpolated-c3.txt", raw.interpolate_bads().get_data("C3")[0, :16] * 1e6, "%.6f")

# Three events, one and two and three seconds after the first sample, which is the 64th.
info = mne.create_info(["Cz", "STI 014"], RATE, ["eeg", "stim"])
cued = mne.io.RawArray(np.zeros((2, 5 * RATE)), info, first_samp=RATE)
events = np.array([[2 * RATE, 0, 5], [3 * RATE, 0, 7], [4 * RATE, 0, 5]])
mne.Epochs(cued, events, {"left": 5, "right": 7}, -0.25, 0.5, None).save("cued-epo.fif", overwrite=True)
mne.write_events("cued-eve.fif", events[2:], overwrite=True)
cued.load_data().add_events(events[:2])
cued.save("cued_raw.fif", overwrite=True)
