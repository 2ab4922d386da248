package org.topofm.table.dataset;

import org.topofm.input.cohort.CohortEntry;

/** Two recordings that hold the same signal. */
public record Duplicate(CohortEntry first, CohortEntry second) {}
