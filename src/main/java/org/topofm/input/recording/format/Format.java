package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/** One file format. To add one, implement this and list it in {@link RecordingReader}. */
interface Format {
  /** The lower-case extensions that mark a file of this format inside a folder. */
  List<String> extensions();

  /** Whether a file that starts with {@code head} is of this format, whatever its name. */
  boolean recognises(byte[] head);

  RawRecording read(Path file, ReadOptions options) throws IOException;
}
