/**
 * Runs the stages from recordings to features, maps and embeddings through the cache. {@link
 * org.topofm.extract.CheckedCohort} loads a cohort, and an {@link org.topofm.extract.Extractor}
 * works on one recording at a time. Internal.
 */
package org.topofm.extract;
