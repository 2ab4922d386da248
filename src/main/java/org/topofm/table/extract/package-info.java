/**
 * Features, maps and embeddings through the cache. {@code CheckedCohort.of} settles the channels,
 * and {@code extractor.extract(entry, progress)} works on one recording.
 */
package org.topofm.table.extract;
