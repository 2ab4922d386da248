/**
 * What is fitted in each fold ahead of the classifier: {@code step.fit(table, seed).apply(rows)}.
 * Fitting takes training rows alone, and gives plain data.
 */
package org.topofm.model.learn.step;
