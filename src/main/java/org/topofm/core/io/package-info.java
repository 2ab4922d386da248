/**
 * Files and small formats. Write through {@code AtomicFile.write(path, out -> ...)}, which {@code
 * Csv} and {@code Json} use too, and read text through {@code TextFiles.open(path)}.
 */
package org.topofm.core.io;
