/**
 * The classifiers: {@code classifier.fit(rows, calibration, true, seed,
 * listener).scores(testRows)}. A fitted model is plain data.
 */
package org.topofm.model.learn.classifier;
