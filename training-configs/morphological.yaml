# Maniruzzaman et al. (2022): 18 statistics of each whole channel, t-test or LASSO, leave one out.
# docs/papers.md lists what had to be assumed.
description: Maniruzzaman et al., whole-recording statistics, t-test or LASSO, grid search
class-weights: none   # as in the paper
signal: {band: none, segment: whole}
classifiers:   # a list of values is searched in inner folds
  - {name: svm-rbf, type: svm, cost: [10, 20, 30, 40, 50, 60], gamma: [0.01, 0.1, 0.001]}
  - {type: svm-linear, cost: [10, 20, 30, 40, 50, 60]}
  - {type: svm-polynomial, cost: [10, 20, 30, 40, 50, 60], degree: [3, 2, 4], scale: [1, 2, 3]}
  - {type: knn, k: [5, 1, 2, 3, 4, 6, 7, 8, 9, 10]}
  # The paper's final MLP. Its search, which is slow under leave-one-out, would be:
  # layers: [50-60-50, 50-100-50, 40-60-100], activation: [relu, tanh, logistic], decay: [0.01, 0.05, 0]
  - {type: mlp, layers: 50-60-50, activation: tanh, decay: 0.01}
  - logistic
protocols:
  - {name: subject-kfold, repeats: 3}
  - leave-one-subject-out
  - {name: leave-one-subject-out, select-on: all-data}   # the paper's; the selection sees the test child
pipelines:
  - for: {selection: [lasso, t-test]}
    name: handcrafted-morphological-<selection>
    handcrafted: morphological
    select: <selection>
  # The paper's LASSO kept 47 features; inner cross-validation keeps fewer.
  - name: handcrafted-morphological-lasso-47
    handcrafted: morphological
    select: {method: lasso, top: 47}
best: all
