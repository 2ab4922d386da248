/** Files for other tools: {@code new Exporter(workspace, extractor, entries).features(file)}. */
package org.topofm.table.export;
