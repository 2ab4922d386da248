signal: {band: 8-30, align: subject}
maps: {scaling: z, colours: grey, size: 16}
stage: 1
protocols: [{name: subject-kfold, folds: 2}, leave-one-run-out]
pipelines:
  - {name: csp, csp: 1, classifiers: [lda]}
  - {name: handcrafted-activity, scaled: activity}
controls: [eyes, nuisance]
