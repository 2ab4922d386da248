# The main study, with five folds for the demo's 24 synthetic subjects.
description: The main study at the size of the demo
protocols:
  - {name: subject-kfold, folds: 5}
  - {name: segment-kfold, folds: 5}
pipelines:
  - {name: deep-all, deep: [time, nonlinear, gabor]}
  - {name: handcrafted-all, handcrafted: [time, nonlinear, gabor]}
  - for:
      feature: [time, nonlinear, gabor,
                activity, mobility, complexity, peak-to-peak, skewness, kurtosis,
                lyapunov, correlation-dimension, hurst, higuchi, katz, approximate-entropy]
      kind: [deep, handcrafted]
    name: <kind>-<feature>
    <kind>: <feature>
