/** A {@link org.topofm.cohort.Cohort}: recordings, and whose each is. */
package org.topofm.cohort;
