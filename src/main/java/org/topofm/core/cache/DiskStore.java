package org.topofm.core.cache;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.Key;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.CRC32;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.io.AtomicFile;

/**
 * A store with one file a table, which several processes may fill at once. Format 1, little-endian:
 * the magic number, the bytes a value (4 or 8), the row count, each row's length, the values, and a
 * CRC-32 of all that.
 */
public final class DiskStore implements Store {
  /** "TFM1". */
  private static final int MAGIC = 0x314D4654;

  private final Path folder;
  private final Listener listener;
  private final AtomicBoolean damaged = new AtomicBoolean();
  private final AtomicBoolean full = new AtomicBoolean();

  /** Holds some of the tables for which the disk had no room. */
  private final Store overflow = new MemoryStore().spare();

  public DiskStore(Path folder, Listener listener) {
    if (Files.isRegularFile(folder)) {
      throw new BadInputException(
          folder, "a cache is a folder, and this is a file", "choose another place");
    }
    this.folder = folder;
    this.listener = listener;
  }

  @Override
  public Optional<double[][]> get(Key key) {
    Path file = path(key);
    if (!Files.exists(file)) {
      return overflow.get(key);
    }
    try {
      double[][] rows = decode(Files.readAllBytes(file));
      markUsed(file);
      return Optional.of(rows);
    } catch (NoSuchFileException pruned) {
      return Optional.empty();
    } catch (IOException e) {
      if (!damaged.getAndSet(true)) {
        listener.warn(
            "The cache has damaged entries, such as " + file + ". Each is computed again.");
      }
      return overflow.get(key);
    }
  }

  @Override
  public boolean has(Key key) {
    return Files.exists(path(key)) || overflow.has(key);
  }

  @Override
  public void put(Key key, double[][] rows) {
    boolean single = Arrays.stream(rows).allMatch(DiskStore::fitsFloat);
    int size = single ? Float.BYTES : Double.BYTES;
    ByteBuffer bytes =
        ByteBuffer.allocate(
                Math.toIntExact(
                    16 + Arrays.stream(rows).mapToLong(row -> 4 + (long) size * row.length).sum()))
            .order(LITTLE_ENDIAN);
    bytes.putInt(MAGIC).putInt(size).putInt(rows.length);
    for (double[] row : rows) {
      bytes.putInt(row.length);
    }
    for (double[] row : rows) {
      for (double value : row) {
        if (single) {
          bytes.putFloat((float) value);
        } else {
          bytes.putDouble(value);
        }
      }
    }
    bytes.putInt(checksum(bytes.array()));
    try {
      AtomicFile.writeUnflushed(path(key), out -> out.write(bytes.array()));
    } catch (BadInputException | UncheckedIOException e) {
      overflow.put(key, rows);
      // On Windows an entry that another job is reading cannot be replaced. It holds the same rows.
      if (!Files.isRegularFile(path(key)) && !full.getAndSet(true)) {
        listener.warn(
            "The cache "
                + folder
                + " cannot be written; its disk may be full. The work goes on, but is not kept for"
                + " the next run. 'topofm cache prune' frees space, and --cache names another"
                + " place.");
      }
    }
  }

  /** The date tells pruning what is in use. */
  private static void markUsed(Path file) {
    try {
      Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
    } catch (IOException readOnlyOrPruned) {
      // The entry was read all the same.
    }
  }

  private Path path(Key key) {
    return folder
        .resolve("v1")
        .resolve(key.kind())
        .resolve(key.digest().substring(0, 2))
        .resolve(key.digest() + ".bin");
  }

  private static double[][] decode(byte[] content) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(content).order(LITTLE_ENDIAN);
    if (content.length < 16
        || bytes.getInt() != MAGIC
        || bytes.getInt(content.length - 4) != checksum(content)) {
      throw new IOException("bad checksum");
    }
    boolean single = bytes.getInt() == Float.BYTES;
    double[][] rows = new double[bytes.getInt()][];
    for (int r = 0; r < rows.length; r++) {
      rows[r] = new double[bytes.getInt()];
    }
    for (double[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] = single ? bytes.getFloat() : bytes.getDouble();
      }
    }
    return rows;
  }

  private static boolean fitsFloat(double[] row) {
    for (double value : row) {
      if ((double) (float) value != value) {
        return false;
      }
    }
    return true;
  }

  private static int checksum(byte[] content) {
    CRC32 crc = new CRC32();
    crc.update(content, 0, content.length - 4);
    return (int) crc.getValue();
  }
}
