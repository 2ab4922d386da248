channels: [F3, Fz, F4, O1]
protocols: [{name: subject-kfold, folds: 2}]
pipelines:
  - {deep: activity}
  - {handcrafted: activity}
controls: [nuisance, identity]
