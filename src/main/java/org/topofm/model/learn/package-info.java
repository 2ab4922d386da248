/** Training rows with their classes, subjects and weights, and the inner folds of those rows. */
package org.topofm.model.learn;
