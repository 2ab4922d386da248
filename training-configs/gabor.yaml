# "Gabor filter-based statistical features for ADHD detection", doi:10.3389/fnhum.2024.1369862.
# docs/papers.md lists what had to be assumed.
description: Gabor statistics of 30 and 60 s, three banks, three selections, SVM and k-NN
class-weights: none   # as in the paper
signal: {band: none}
classifiers: [svm, knn]
protocols:
  - subject-kfold
  - segment-kfold                                    # the paper's 10-fold
  - {name: segment-holdout, test: 0.2, repeats: 5}   # its 80:20
pipelines:
  - for:
      seconds: [30, 60]
      filters: [4, 3, 5]
      selection: [t-test, none, chi-square]   # a test keeps p < 0.05
    name: handcrafted-gabor<filters>-<seconds>s-<selection>
    handcrafted: gabor
    signal: {segment: <seconds>}
    features: {gabor-filters: <filters>}
    select: <selection>
best: all
