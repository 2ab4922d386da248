/** From a table to predictions, then to numbers, then to the report. */
package org.topofm.result;
