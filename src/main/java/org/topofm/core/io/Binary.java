package org.topofm.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.topofm.core.BadInputException;

/** Reads byte ranges of files. */
public final class Binary {
  private Binary() {}

  /** Up to {@code count} bytes from the start of a file. */
  public static byte[] head(Path file, int count) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(count);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /** Fills {@code buffer} with exactly {@code count} bytes from {@code position}. */
  public static ByteBuffer read(FileChannel channel, long position, int count, ByteBuffer buffer)
      throws IOException {
    buffer.clear().limit(count);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new EOFException();
      }
    }
    return buffer.flip();
  }

  /** Some bytes as UTF-8 or, if they are none, as Latin-1. */
  public static String text(byte[] bytes, int at, int length) {
    String decoded = new String(bytes, at, length, UTF_8);
    return decoded.contains("\uFFFD") ? new String(bytes, at, length, ISO_8859_1) : decoded;
  }
}
