/**
 * The Parquet folders that the Spark job writes, and that studies take in place of recordings.
 * Internal.
 */
package org.topofm.archive;
