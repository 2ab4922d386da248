/** Runs a config on a cohort. {@code Study.run} is the way in, and reads as the list of steps. */
package org.topofm.study;
