# The main study. Each feature is drawn as a map and embedded (deep-), and is also
# given to the same SVM as plain values (handcrafted-). docs/configs.md lists every key.
description: Feature maps through ResNet-18, beside the values that they are drawn from

signal:
  band: 0.5-50      # Hz, zero phase
  segment: 5        # seconds
maps:
  scaling: map      # min-max within each map, so one embedding serves every fold
classifiers: [svm]  # Gaussian, C = 1, kernel exp(-|a-b|^2 / columns)
protocols:
  - {name: subject-kfold, folds: 10, repeats: 3}  # unseen subjects: the headline
  - segment-kfold                                 # the paper's: one subject on both sides

# The first pipeline is the headline. deep-X is compared with handcrafted-X.
pipelines:
  - {name: deep-all, deep: [time, nonlinear, gabor]}
  - {name: handcrafted-all, handcrafted: [time, nonlinear, gabor]}
  - {name: deep-time-nonlinear, deep: [time, nonlinear]}
  - {name: handcrafted-time-nonlinear, handcrafted: [time, nonlinear]}
  # 'for' repeats an entry with <feature> replaced.
  - for:
      feature: [time, nonlinear, gabor,
                activity, mobility, complexity, peak-to-peak, skewness, kurtosis,
                lyapunov, correlation-dimension, hurst, higuchi, katz, approximate-entropy]
      kind: [deep, handcrafted]
    name: <kind>-<feature>
    <kind>: <feature>

# Also scores picking the best of these in inner folds.
best: all
