package org.topofm.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.topofm.core.BadInputException;

/** Decodes text files however they were saved. */
public final class TextFiles {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final int PROBE = 1 << 20;
  private static final int LARGEST = 64 << 20;

  private TextFiles() {}

  /**
   * Opens a file as UTF-8, UTF-16, UTF-32 or, where it is none of them, Windows-1252, past any
   * byte-order mark.
   */
  public static BufferedReader open(Path file) throws IOException {
    BufferedInputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16);
    try {
      in.mark(PROBE + 1);
      Charset charset = charset(in.readNBytes(PROBE));
      in.reset();
      BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset), 1 << 16);
      reader.mark(1);
      if (reader.read() != '\uFEFF') {
        reader.reset();
      }
      return reader;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** The whole of a small text file. */
  public static String read(Path file) {
    BadInputException.requireFile(file);
    try (BufferedReader reader = open(file)) {
      if (Files.size(file) > LARGEST) {
        throw new BadInputException(
            file, "over 64 MB is too large for this kind of file", "check the path");
      }
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /** The encoding of text that starts with these bytes. */
  public static Charset charset(byte[] head) {
    if (head.length >= 4) {
      int start = ByteBuffer.wrap(head).getInt();
      if (start == 0xFFFE0000 || start == 0x0000FEFF) {
        return Charset.forName(start < 0 ? "UTF-32LE" : "UTF-32BE");
      }
      if (start >>> 16 == 0xFFFE || (head[0] != 0 && head[1] == 0 && head[3] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if (start >>> 16 == 0xFEFF || (head[0] == 0 && head[1] != 0 && head[2] == 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    String text = new String(head, UTF_8);
    if (text.indexOf(0xFFFD) < 0) {
      return UTF_8;
    }
    // One stray byte does not make a UTF-8 file something else.
    return 2 * text.chars().filter(c -> c == 0xFFFD).count()
            > text.chars().filter(c -> c > 127).count()
        ? WINDOWS
        : UTF_8;
  }
}
