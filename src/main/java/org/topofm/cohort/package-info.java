/**
 * Whose each recording is, from folders, a manifest or BIDS: {@code CohortReader.read(path,
 * options, workers)}.
 */
package org.topofm.cohort;
