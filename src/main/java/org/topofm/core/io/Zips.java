package org.topofm.core.io;

import java.io.IOException;
import java.time.LocalDateTime;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Reads zip entries within a size limit, and checks their CRC, which {@link ZipFile} does not. */
public final class Zips {
  private Zips() {}

  /** Starts an entry with a fixed date, so that equal content gives an equal file. */
  public static void start(ZipOutputStream zip, String name) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
  }

  public static void write(ZipOutputStream zip, String name, byte[] bytes) throws IOException {
    start(zip, name);
    zip.write(bytes);
  }

  public static byte[] read(ZipFile zip, String name, long limit) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null || entry.getSize() < 0 || entry.getSize() > limit) {
      throw new ZipException(name + " is missing or too large");
    }
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      byte[] bytes = in.readNBytes(Math.toIntExact(entry.getSize()));
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException(name + " fails its checksum");
      }
      return bytes;
    }
  }
}
