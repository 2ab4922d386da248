# For 'topofm finetune --device cuda'. It runs on a CPU too, slowly. It has not been run on a GPU.
description: Fine-tune every layer on the 12 maps, on a GPU
seed: 0
pipelines:
  - deep: [time, nonlinear]
finetune:
  frozen-stages: 0
  optimiser: adam
  learning-rate: 0.00003   # batch norm is folded into the weights, so keep this small
  weight-decay: 0.01
  schedule: cosine
  batch: 64
  epochs: 20
  class-weights: balanced
  shift: 8                 # move a map by up to this many pixels
  noise: 6                 # add up to this many colour levels to a pixel
  mirror: false            # swapping left and right would erase asymmetry between hemispheres
  validation: 0.15
  patience: 4
