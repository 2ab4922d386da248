/**
 * Statistics of segments: {@code new FeatureSets(options).resolve(where, names)} finds the sets,
 * and {@code set.compute(stretch, workers)} gives a row a segment.
 */
package org.topofm.feature;
