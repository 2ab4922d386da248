# Cura, Kocaaslan Atli, Sen and Akan: "Classification of ADHD by Using Multiple Feature Maps of
# EEG Signals and Deep Feature Extraction". docs/papers.md lists what had to be assumed.
description: Cura et al., 12 maps alone and fused, four classifiers, three protocols
class-weights: none   # as in the paper
signal: {band: 0.5-50, segment: 5}
classifiers: [svm, knn, tree, {type: forest, trees: 30}]
protocols:
  - subject-kfold                      # stands for the paper's cross-subject paradigm
  - segment-kfold                      # its main table
  - {name: within-subject, test: 0.3}  # part of each subject trains, the rest tests
pipelines:
  - for:
      feature: [nonlinear, time,
                activity, mobility, complexity, peak-to-peak, skewness, kurtosis,
                lyapunov, correlation-dimension, hurst, higuchi, katz, approximate-entropy]
      kind: [deep, handcrafted]
    name: <kind>-<feature>
    <kind>: <feature>
