# Other ways to read the Gabor paper, all with its best setting: 30 s, four filters, t-test.
# It gives no unit for the filters' widths, and does not say how it cut or selected.
description: Other readings of the Gabor paper, in search of its 96%
class-weights: none   # as in the paper
signal: {band: none, segment: 30}
select: t-test
classifiers: [svm, knn, {name: svm-cubic, type: svm-polynomial}, {name: svm-c10, type: svm, cost: 10}]
protocols:
  - subject-kfold
  - segment-kfold
  - {name: segment-kfold, select-on: all-data}
controls: []
pipelines:
  # A width of 1 is the paper's sigma in samples, and 128 is the same in seconds.
  - for: {width: [1, 0.1, 0.3, 3, 10, 128]}
    name: width-<width>
    handcrafted: gabor
    features: {gabor-width: <width>}
  # The centres put into the formula with time in samples, which aliases them.
  - {name: centres-per-sample, handcrafted: gabor, features: {gabor-rate: 1}}
  - {name: band-passed, handcrafted: gabor, signal: {band: 0.5-50}}
  - for: {overlap: [0.5, 0.75]}
    name: overlap-<overlap>
    handcrafted: gabor
    signal: {overlap: <overlap>}
