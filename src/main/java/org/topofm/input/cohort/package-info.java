/** A {@link org.topofm.input.cohort.Cohort}: recordings, and whose each is. */
package org.topofm.input.cohort;
