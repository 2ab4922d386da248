/** One reader a format, behind {@code RecordingReader.read(file, options)}. */
package org.topofm.input.recording.format;
