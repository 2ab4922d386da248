/** From a cohort to rows of values, in a file or for a fit. */
package org.topofm.table;
