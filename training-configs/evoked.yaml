# For trials of an evoked response, such as a P300. What precedes the onset is the baseline:
#   topofm run evoked --data DATA --events target,standard --window=-0.2:0.8 --out out/
description: Evoked responses by their time course, beside its maps
signal:
  band: none               # the baseline removes drift, and a high-pass would distort slow waves
features: {waveform-bins: 12}
maps: {scaling: z, colours: grey, size: 16}
stage: 1
pooling: 2                 # a mean over the whole picture cannot tell front from back
protocols: [subject-kfold, leave-one-run-out]
pipelines:
  - {name: waveform, handcrafted: waveform, classifiers: [{type: lda, shrinkage: auto}]}
  - {name: deep-waveform, deep: waveform}
  - {name: handcrafted-waveform, scaled: waveform}
