/** Writes features, maps and embeddings for other tools, a few recordings at a time. Internal. */
package org.topofm.export;
