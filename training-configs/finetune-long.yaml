# For 'topofm run --engine torch'. As finetune-compact, but each epoch takes every training map, and
# there are up to twelve.
description: Compact maps with all layers fine-tuned at length, beside the frozen network
maps: {scaling: z, colours: grey, size: 32}
stage: 2
protocols:
  - {name: subject-kfold, folds: 5}
pipelines:
  - name: finetuned-compact
    deep: [time, nonlinear]
    finetune:
      frozen-stages: 0
      head: per-feature
      learning-rate: [0.00003, 0.0002, 0.001]
      shift: 2
      epochs: 12
      patience: 4
      validation: 0.2
  - {name: deep-compact, deep: [time, nonlinear]}
  - {name: handcrafted-compact, scaled: [time, nonlinear]}
compare:
  - [finetuned-compact, deep-compact]
controls: []   # most would fine-tune again
