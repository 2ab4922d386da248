package org.topofm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Properties;

/** Text on standard output and standard error. */
final class Consoles {
  private Consoles() {}

  /** A writer for the stream that Java calls {@code stdout} or {@code stderr}. */
  static PrintWriter writer(OutputStream stream, String name) {
    return new PrintWriter(
        new OutputStreamWriter(stream, charset(name, System.getProperties())), true);
  }

  /** UTF-8, except in a Windows console, which reads bytes in its own code page. */
  static Charset charset(String stream, Properties system) {
    // Java 17 names a console's code page alone. Later ones name the system's for a file or a pipe.
    String page =
        system.getProperty("sun." + stream + ".encoding", system.getProperty(stream + ".encoding"));
    boolean console =
        system.getProperty("os.name").startsWith("Windows")
            && page != null
            && !page.equals(system.getProperty("native.encoding"));
    String name = console ? requireNonNull(page).replaceFirst("^ms", "windows-") : UTF_8.name();
    return Charset.isSupported(name) ? Charset.forName(name) : UTF_8;
  }
}
