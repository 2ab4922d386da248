# For 'topofm finetune' on a CPU. The frozen stages run once, and each epoch trains the last stage alone.
description: Fine-tune the last stage on higuchi maps, on a CPU
seed: 0
pipelines:
  - deep: higuchi          # the maps to train on; ignored for a folder of images
finetune:
  frozen-stages: 3         # of 4
  optimiser: adam          # or sgd, with Nesterov momentum 0.9
  learning-rate: 0.0001
  schedule: cosine         # or constant, or step
  batch: 32
  epochs: 5
  class-weights: balanced  # or none
  validation: 0.15         # the share of subjects held out
  patience: 2              # stop after this many epochs without a lower validation loss
  # Augmentation is off: it would send every picture through the frozen stages again.
