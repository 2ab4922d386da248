package org.topofm.core.io;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.topofm.core.BadInputException;

/** A SHA-256 over text and numbers, for cache keys and provenance. */
public final class Digest {
  private final MessageDigest sha;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 13).order(LITTLE_ENDIAN);

  public Digest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The plain SHA-256 of a file, as {@code sha256sum} prints it. */
  public static String of(Path file) {
    Digest digest = new Digest();
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest.sha)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
    return digest.hex();
  }

  /** The plain SHA-256 of some bytes. */
  public static String of(byte[] bytes) {
    Digest digest = new Digest();
    digest.sha.update(bytes);
    return digest.hex();
  }

  public Digest add(String text) {
    sha.update(text.getBytes(UTF_8));
    sha.update((byte) 0);
    return this;
  }

  public Digest add(double[] values) {
    int step = buffer.capacity() / Double.BYTES;
    for (int from = 0; from < values.length; from += step) {
      int count = Math.min(step, values.length - from);
      buffer.asDoubleBuffer().put(values, from, count);
      sha.update(buffer.array(), 0, count * Double.BYTES);
    }
    return this;
  }

  public String hex() {
    return HexFormat.of().formatHex(sha.digest());
  }
}
