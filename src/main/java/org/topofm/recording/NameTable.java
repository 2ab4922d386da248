package org.topofm.recording;
import java.util.Map;
import java.nio.file.Path;

/** The user's table from channel labels to electrodes. */
public final class NameTable {
  private NameTable() {}

  public static Map<String, String> read(Path file) { return Map.of(); }
}
