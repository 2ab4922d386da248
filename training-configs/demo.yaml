# The main study, cut down for the demo's 20 synthetic subjects: 960 of the paper's maps.
description: The main study at the size of the demo
signal: {crop: 0-10}
features: {gabor-filters: 3}
protocols:
  - {name: subject-kfold, folds: 5}
  - {name: segment-kfold, folds: 5}
pipelines:
  - {name: deep-all, deep: [time, nonlinear, gabor]}
  - {name: handcrafted-all, handcrafted: [time, nonlinear, gabor]}
  - for: {set: [time, nonlinear, gabor], kind: [deep, handcrafted]}
    name: <kind>-<set>
    <kind>: <set>
