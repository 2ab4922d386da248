package org.topofm.feature;

/** A series' mean and central moments, which divide by its length. */
record Moments(int count, double mean, double variance, double third, double fourth) {
  static Moments of(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    double mean = sum / x.length;
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (double value : x) {
      double d = value - mean;
      second += d * d;
      third += d * d * d;
      fourth += d * d * d * d;
    }
    return new Moments(x.length, mean, second / x.length, third / x.length, fourth / x.length);
  }

  double deviation() {
    return Math.sqrt(variance);
  }

  double sampleVariance() {
    return variance * count / (count - 1);
  }

  double skewness() {
    return third / Math.pow(variance, 1.5);
  }

  double kurtosis() {
    return fourth / (variance * variance);
  }
}
