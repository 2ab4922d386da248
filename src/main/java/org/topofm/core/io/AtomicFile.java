package org.topofm.core.io;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.io.output.ProxyOutputStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;

/**
 * A file that appears under its name only once it is whole. Closing it before {@link #commit}
 * leaves nothing.
 */
public final class AtomicFile implements AutoCloseable {

  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(AtomicFile::discard)));
  }

  private final Path target;
  private final Path draft;

  /** Writes a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public AtomicFile(Path target) {
    if (Files.exists(target)
        && (!Files.isRegularFile(target)
            || Path.of("/dev").equals(target.toAbsolutePath().getParent()))) {
      throw new BadInputException(
          target, "this is a folder or a device", "give the name of a plain file");
    }
    this.target = target;
    this.draft =
        folder(requireNonNull(target.toAbsolutePath().getParent()))
            .resolve("." + UUID.randomUUID() + ".part");
    OPEN.add(draft);
  }

  /** Creates an output folder, or says why it cannot be one. */
  public static Path folder(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (!Files.isWritable(folder)) {
        throw new AccessDeniedException(folder.toString());
      }
      return folder;
    } catch (IOException e) {
      throw new BadInputException(
          folder,
          "cannot write to this folder; it is a file or read-only, or the disk is full",
          "choose another place");
    }
  }

  /**
   * Refuses a target that cannot be written, or that is one of the {@code inputs}, before long work
   * is spent on it.
   */
  public static void checkWritable(Path target, Stream<String> inputs) {
    Path full = target.toAbsolutePath().normalize();
    if (Files.exists(target)
        && inputs.anyMatch(
            input -> new File(input).getAbsoluteFile().toPath().normalize().equals(full))) {
      throw new BadInputException(
          target, "the output would replace this input", "choose another --out");
    }
    new AtomicFile(target).close();
    // Windows lets nobody write or replace a file that a program such as Excel has open.
    if (Files.isWritable(target)) {
      try {
        FileChannel.open(target, StandardOpenOption.WRITE).close();
      } catch (IOException e) {
        throw inUse(target);
      }
    }
  }

  static BadInputException inUse(Path file) {
    return new BadInputException(
        file,
        "it cannot be replaced; most likely it is open in another program, such as Excel",
        "close it there, or choose another --out");
  }

  public static void write(Path target, Content content) {
    write(target, content, true);
  }

  /**
   * As {@link #write(Path, Content)}, without waiting for the disk: for files with a checksum,
   * which can be made again.
   */
  public static void writeUnflushed(Path target, Content content) {
    write(target, content, false);
  }

  private static void write(Path target, Content content, boolean flush) {
    try (AtomicFile file = new AtomicFile(target)) {
      try (OutputStream out = file.open()) {
        content.writeTo(out);
      } catch (IOException e) {
        throw file.failed(e);
      }
      file.commit(flush);
    }
  }

  /** Where the bytes go until {@link #commit}. */
  public Path draft() {
    return draft;
  }

  /** A stream to the draft. Its failures name the target, whatever library they pass through. */
  public OutputStream open() {
    try {
      OutputStream named =
          new ProxyOutputStream(Files.newOutputStream(draft)) {
            @Override
            protected void handleIOException(IOException cause) {
              throw failed(cause);
            }
          };
      return new BufferedOutputStream(named, 1 << 16);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  public UncheckedIOException failed(IOException cause) {
    return new UncheckedIOException(
        target
            + ": cannot be written ("
            + (cause instanceof FileSystemException named && named.getReason() != null
                ? named.getReason()
                : cause.getMessage())
            + "). Fix: free disk space or choose another place; 'topofm cache prune' frees what the"
            + " cache holds.",
        cause);
  }

  /** Flushes the draft to the disk and gives it the target's name. */
  public void commit() {
    commit(true);
  }

  private void commit(boolean flush) {
    try {
      if (flush) {
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
          channel.force(false);
        }
      }
    } catch (IOException e) {
      throw failed(e);
    }
    try {
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // The system words the cause in the user's language. But a new name for a file needs no
      // space.
      throw Files.exists(target) && Files.exists(draft) ? inUse(target) : failed(e);
    }
  }

  @Override
  public void close() {
    discard(draft);
    OPEN.remove(draft);
  }

  private static void discard(Path draft) {
    try {
      Files.deleteIfExists(draft);
    } catch (IOException e) {
      Listener.LOG.warn("Could not remove " + draft);
    }
  }
}
