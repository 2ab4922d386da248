maps: {size: 16}
stage: 1
pipelines: [{deep: activity}]
finetune: {frozen-stages: 1, epochs: 1, validation: 0.3}
