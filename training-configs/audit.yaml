# Every control on the recommended model, the slow ones included.
description: The recommended model under every control, with a permutation test
protocols:
  - {name: subject-kfold, folds: 10, repeats: 3}
  - segment-kfold
pipelines:
  - name: recommended
    features: {lagged-channels: 32, covariance-shrinkage: 0.1}
    blocks:
      - {handcrafted: covariance, weight: 1}
      - {handcrafted: lagged-covariance, weight: 0.5}
      - {handcrafted: time, weight: 1}
      - {handcrafted: nonlinear, weight: 1}
  - {name: deep-time-nonlinear, deep: [time, nonlinear]}
  - {name: handcrafted-time-nonlinear, handcrafted: [time, nonlinear]}
controls:
  - eyes              # for trials: whether eye movements alone give the label
  - order             # for trials: whether their order does
  - shuffled-labels   # labels permuted between subjects, under both protocols
  - nuisance          # length, offset, amplitude and mains level alone
  - other-batch       # leave one batch out, beside random splits of the same size
  - identity          # can a segment's subject be told from its features?
  - confounds         # extra columns and the files' set-up against the label
  - high-band         # the signal above 35 Hz alone
  - mains-removed     # the first pipeline behind a steep low-pass
  - untrained         # the first deep pipeline on the untrained network
permutations: 99
