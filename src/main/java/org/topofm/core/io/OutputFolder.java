package org.topofm.core.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.UnfinishedException;

/**
 * A folder that never holds the files of two runs. One process at a time claims it. Where it holds
 * an earlier run, the new one is written beside that, and swapped in once it is whole. The user's
 * other files stay.
 */
public final class OutputFolder implements AutoCloseable {
  private static final String LOCK = ".topofm.lock";

  /** Where the earlier run waits, inside the draft, until the swap is done. */
  private static final String EARLIER = ".earlier";

  private final Path folder;
  private final Function<Path, List<Path>> outputs;
  private final FileChannel lock;
  private Path draft;

  /**
   * Claims a folder, and refuses before the long work one whose files could not be replaced.
   *
   * @param outputs lists the files that a run has left in a folder
   */
  public OutputFolder(Path folder, Function<Path, List<Path>> outputs) {
    this.folder = AtomicFile.folder(folder);
    this.outputs = outputs;
    draft = folder;
    outputs.apply(folder).forEach(file -> AtomicFile.checkWritable(file, Stream.empty()));
    try {
      lock =
          FileChannel.open(
              folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (taken(lock)) {
        lock.close();
        throw new BadInputException(
            folder,
            "another run is writing to this folder",
            "wait for it, or choose another --out");
      }
    } catch (IOException e) {
      throw new BadInputException(folder, "cannot write to this folder", "choose another place");
    }
  }

  private static boolean taken(FileChannel lock) {
    try {
      return lock.tryLock() == null;
    } catch (OverlappingFileLockException byThisProcess) {
      return true;
    } catch (IOException noLocksOnThisFileSystem) {
      return false;
    }
  }

  /** The folder to write to: this one if it holds no run, and else a new one inside it. */
  public Path draft() {
    if (!outputs.apply(folder).isEmpty()) {
      draft =
          AtomicFile.folder(
              IntStream.iterate(2, n -> n + 1)
                  .mapToObj(n -> folder.resolve("run-" + n))
                  .filter(Files::notExists)
                  .findFirst()
                  .orElseThrow());
    }
    return draft;
  }

  /**
   * Puts the finished draft in the earlier run's place, by renaming alone.
   *
   * @throws UnfinishedException if a file has to stay, as when it was opened meanwhile. Both runs
   *     are then whole.
   */
  public void swap() {
    if (draft.equals(folder)) {
      return;
    }
    Deque<Map.Entry<Path, Path>> moved = new ArrayDeque<>();
    try (Stream<Path> all = Files.walk(draft)) {
      List<Path> written = all.filter(Files::isRegularFile).toList();
      List<Path> earlier = outputs.apply(folder);
      earlier.forEach(file -> AtomicFile.checkWritable(file, Stream.empty()));
      for (Path file : earlier) {
        move(file, draft.resolve(EARLIER).resolve(folder.relativize(file)), moved);
      }
      for (Path file : written) {
        move(file, folder.resolve(draft.relativize(file)), moved);
      }
    } catch (IOException | BadInputException cause) {
      moved.forEach(step -> undo(step, cause));
      throw new UnfinishedException(
          "The earlier run in "
              + folder
              + " could not be replaced, so this one is in "
              + draft
              + ".",
          cause);
    }
    FileUtils.deleteQuietly(draft.toFile());
  }

  private static void move(Path from, Path to, Deque<Map.Entry<Path, Path>> moved)
      throws IOException {
    AtomicFile.folder(to.resolveSibling(""));
    Files.move(from, to);
    moved.push(Map.entry(from, to));
  }

  private static void undo(Map.Entry<Path, Path> step, Exception cause) {
    try {
      Files.move(step.getValue(), step.getKey());
    } catch (IOException again) {
      cause.addSuppressed(again);
    }
  }

  @Override
  public void close() {
    try {
      if (!draft.equals(folder) && Files.isDirectory(draft) && PathUtils.isEmptyDirectory(draft)) {
        Files.delete(draft);
      }
      lock.close();
      Files.deleteIfExists(folder.resolve(LOCK));
    } catch (IOException e) {
      Listener.LOG.warn("Could not remove " + folder.resolve(LOCK));
    }
  }
}
