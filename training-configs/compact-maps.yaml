# Small grey maps, z-scaled for each electrode and read from an early stage of the network.
# docs/results.md has what they reach, and docs/configs.md lists every key.
description: Compact maps through ResNet-18's second stage, beside the same scaled values
maps:
  scaling: z        # fitted to each fold's training subjects, so each fold embeds again
  colours: grey
  size: 32
stage: 2
classifiers: [svm]
protocols:
  - {name: subject-kfold, folds: 10}
pipelines:
  - {name: deep-compact, deep: [time, nonlinear]}
  # 'scaled' gives the values that the maps are drawn from: the same logarithms, norms and limits.
  - {name: handcrafted-compact, scaled: [time, nonlinear]}
