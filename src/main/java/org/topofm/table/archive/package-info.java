/** Parquet folders. {@code Archive.load(folder, workspace)} puts their tables in the cache. */
package org.topofm.table.archive;
