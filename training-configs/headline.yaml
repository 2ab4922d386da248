# The README's table. Run it with 'topofm benchmark' on cohorts/public.yaml.
description: The paper's maps, compact maps, the values of each, and the recommended model
classifiers: [svm]
protocols:
  - {name: subject-kfold, folds: 10, repeats: 3}
pipelines:
  - name: deep-compact
    deep: [time, nonlinear]
    maps: {scaling: z, colours: grey, size: 32}
    stage: 2
  - {name: handcrafted-compact, scaled: [time, nonlinear], maps: {scaling: z}}
  - {name: deep-paper, deep: [time, nonlinear]}
  - {name: handcrafted-paper, handcrafted: [time, nonlinear]}
  - name: recommended
    blocks: [{handcrafted: covariance}, {handcrafted: time}, {handcrafted: nonlinear}]
compare:
  - [deep-compact, deep-paper]
  - [recommended, deep-compact]
controls: []   # compact-maps and recommended have theirs
