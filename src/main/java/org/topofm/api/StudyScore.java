package org.topofm.api;

/**
 * One row of a study's {@code results.csv}, which holds the other metrics.
 *
 * @param level {@code subject}, {@code trial} or {@code segment}
 * @param aucLow the lower end of the AUC's 95% interval
 */
public record StudyScore(
    String pipeline,
    String classifier,
    String protocol,
    String level,
    double accuracy,
    double auc,
    double aucLow,
    double aucHigh,
    double balancedAccuracy) {
  /** A score whose balanced accuracy is not known. */
  public StudyScore(
      String pipeline,
      String classifier,
      String protocol,
      String level,
      double accuracy,
      double auc,
      double aucLow,
      double aucHigh) {
    this(pipeline, classifier, protocol, level, accuracy, auc, aucLow, aucHigh, Double.NaN);
  }
}
