# The best model that topofm offers, and two baselines. docs/results.md says how it was chosen.
# 'topofm train recommended' fits the first pipeline, which needs no network.
description: The recommended model beside a deep and a handcrafted baseline
features:
  lagged-channels: 32         # of a denser cap, an even sample
  covariance-shrinkage: 0.1   # hides which recordings lost components to ICA
classifiers: [svm]
protocols:
  - {name: subject-kfold, folds: 10, repeats: 5}
  - leave-one-batch-out   # skipped, with a warning, on a cohort without batches
pipelines:
  - name: recommended
    # A block's weight is its share of the kernel distance, whatever its width.
    blocks:
      - {handcrafted: covariance, weight: 1}
      - {handcrafted: lagged-covariance, weight: 0.5}
      - {handcrafted: time, weight: 1}
      - {handcrafted: nonlinear, weight: 1}
  - {name: deep-time-nonlinear, deep: [time, nonlinear]}
  - {name: handcrafted-time-nonlinear, handcrafted: [time, nonlinear]}
compare:
  - [recommended, deep-time-nonlinear]
  - [recommended, handcrafted-time-nonlinear]
controls: [eyes, order, shuffled-labels, nuisance, other-batch, identity, confounds, high-band, mains-removed]
