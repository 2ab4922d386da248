# For 'topofm run' or 'benchmark'. In each fold every layer trains once for each learning rate and
# augmentation, and subjects held out of that fold's training choose among them and their epochs.
description: Compact maps with all layers fine-tuned, beside the frozen and the untrained network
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
      shift: [0, 2]
      epochs: 4
      epoch-size: 2048
      patience: 2
      validation: 0.2
  - {name: deep-compact, deep: [time, nonlinear]}
  - {name: untrained-compact, deep: [time, nonlinear], network: untrained}
  - {name: handcrafted-compact, scaled: [time, nonlinear]}
compare:
  - [finetuned-compact, deep-compact]
  - [deep-compact, untrained-compact]
controls: []   # most would fine-tune again
