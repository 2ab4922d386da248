channels: [F3, Fz, F4, O1]
maps: {scaling: z, colours: grey, size: 16}
stage: 1
protocols: [{name: subject-kfold, folds: 2}]
pipelines:
  - {name: deep-activity, deep: activity}
  - {name: handcrafted-activity, scaled: activity}
  - {name: deep-within, deep: mobility, maps: {scaling: map, interpolation: spline}}
  - name: covariances
    signal: {repair: true}
    blocks: [{handcrafted: covariance}, {handcrafted: lagged-covariance, weight: 0.5}]
controls: [nuisance, identity]
