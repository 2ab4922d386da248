/**
 * Everything that is fitted to rows: {@link org.topofm.learn.Selection}, {@link
 * org.topofm.learn.Standardisation} and the classifiers of {@link org.topofm.learn.ClassifierType}.
 * Fitting takes training rows alone and gives plain, immutable data. Internal.
 */
package org.topofm.learn;
