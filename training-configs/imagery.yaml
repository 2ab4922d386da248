# For trials of imagined movement:
#   topofm run imagery --data DATA --events T1=left,T2=right --window 0.5:3.5 --out out/
description: Trials by common spatial patterns, beside maps of band power and their values
signal:
  band: 8-30
  align: subject           # reads a test subject's signal, but none of its labels
features: {power-bands: [8-13, 13-20, 20-30]}
maps: {scaling: z, colours: grey, size: 32}
stage: 2
pooling: 2                 # a mean over the whole picture cannot tell left from right
protocols: [subject-kfold, leave-one-run-out]
pipelines:
  - {name: csp, csp: 3, classifiers: [lda]}
  - {name: deep-bands, deep: log-power}
  - {name: handcrafted-bands, scaled: log-power}
compare:
  - [csp, deep-bands]
