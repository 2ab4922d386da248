package org.topofm.dataset;

import org.topofm.cohort.CohortEntry;

/** Two recordings that hold the same signal. */
public record Duplicate(CohortEntry first, CohortEntry second) {}
