/**
 * Everything that is fitted to rows: {@link org.topofm.learn.Selection}, {@link
 * org.topofm.learn.Transform} and the classifiers of {@link org.topofm.learn.Classifiers}. Fitting
 * takes training rows alone and gives plain, immutable data. Internal.
 */
package org.topofm.learn;
