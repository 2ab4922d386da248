# Maheshwari et al. (2025), doi:10.1371/journal.pone.0319487. The channels are ranked in each
# fold, and written to channel-ranking.csv. docs/papers.md lists what had to be assumed.
description: Maheshwari et al., 1 to 3 channels by entropy, EMD, wavelet and SLBP features
class-weights: none   # as in the paper
signal: {band: none, segment: 16}
select: chi-square   # keeps p < 0.05
classifiers: [svm, knn, boosted-trees]
protocols:
  - subject-kfold
  - {name: segment-holdout, test: 0.3, ordered: true}   # the first 70% of each class trains
  - {name: segment-holdout, test: 0.3, repeats: 10}
  - segment-kfold
pipelines:
  - for:
      ranking: [entropy-difference, entropy]
      set: [slbp, wavelet, emd]
      top: [3, 2, 1]
    name: handcrafted-<set>-<ranking>-<top>
    handcrafted: <set>
    channels: {rank: <ranking>, top: <top>}
best: all
