# Silva, Fernandes, Aslani, Salimi and Cruz (2022): "Extraction of Feature from EEG Signal to
# Detect ADHD". docs/papers.md lists what had to be assumed.
description: Silva et al., theta+alpha power of one channel, Gaussian naive Bayes
class-weights: none   # as in the paper
signal: {band: none, segment: whole}   # the bands set has its own 0.5-35 Hz mask
features: {theta-band: 4-12}           # as in the paper's code; its text says 4-8
channels: [P3]                         # the seventh column of a NeuroGuide export
classifiers: [naive-bayes]
protocols:
  - {name: subject-kfold, repeats: 3}
  - {name: subject-holdout, test: 0.2, repeats: 20}   # the paper's 80:20, which it drew once
pipelines:
  - handcrafted: theta-alpha-power
