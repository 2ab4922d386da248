/**
 * Statistics of segments. {@link org.topofm.feature.FeatureSets} is the table of sets, and resolves
 * the names that users write. Internal.
 */
package org.topofm.feature;
