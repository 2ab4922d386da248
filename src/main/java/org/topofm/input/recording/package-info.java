/** One open recording: {@code recording.samples().read(header.indices(names), from, count)}. */
package org.topofm.input.recording;
