/** Filters and segments: {@code new Segmenter(header, channels, options).block(recording, ...)}. */
package org.topofm.feature.signal;
