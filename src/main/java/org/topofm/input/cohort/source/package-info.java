/**
 * Finds a cohort's recordings and labels in folders, a manifest or BIDS: {@code
 * CohortReader.read(path, options, workers)}.
 */
package org.topofm.input.cohort.source;
