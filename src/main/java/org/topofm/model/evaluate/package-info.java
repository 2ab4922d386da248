/**
 * Splits, metrics and the statistics on them. Every interval resamples subjects, never segments.
 *
 * <pre>{@code
 * List<Split> splits = Protocol.of(ProtocolKind.SUBJECT_KFOLD).splits(rows, seed);
 * Estimate auc = Intervals.of(predictions, Level.SUBJECT, seed).get(Metric.AUC);
 * }</pre>
 */
package org.topofm.model.evaluate;
