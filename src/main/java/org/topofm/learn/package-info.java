/**
 * Everything that is fitted to rows. Fitting takes training rows alone, and gives plain data.
 *
 * <pre>{@code
 * RowTransform scaling = Standardisation.step(blockWeights).fit(table, seed);
 * Model model = classifier.fit(table.after(scaling).rows(), calibration, seed, listener);
 * double[][] scores = model.scores(scaling.apply(testRows));
 * }</pre>
 */
package org.topofm.learn;
