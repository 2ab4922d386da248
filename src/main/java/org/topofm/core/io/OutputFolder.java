package org.topofm.core.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;

/**
 * A folder that never holds the files of two runs. One process at a time claims it, and removes an
 * earlier run's files before it writes its first. The user's other files stay.
 */
public final class OutputFolder implements AutoCloseable {
  private static final String LOCK = ".topofm.lock";

  private final Path folder;
  private final Function<Path, List<Path>> outputs;
  private final FileChannel lock;

  /**
   * Claims a folder, and refuses before the long work one whose files could not be replaced.
   *
   * @param outputs lists the files that a run has left in a folder
   */
  public OutputFolder(Path folder, Function<Path, List<Path>> outputs) {
    this.folder = AtomicFile.folder(folder);
    this.outputs = outputs;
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

  /**
   * Removes the earlier run's files, and returns the folder to write to. That is a new folder
   * inside this one if a file was opened meanwhile and has to stay, so that no work is lost.
   */
  public Path cleared(Listener listener) {
    List<Path> earlier = outputs.apply(folder);
    try {
      earlier.forEach(file -> AtomicFile.checkWritable(file, Stream.empty()));
      for (Path file : earlier) {
        delete(file);
      }
      return folder;
    } catch (BadInputException e) {
      listener.warn(String.valueOf(e.getMessage()));
      return AtomicFile.folder(
          IntStream.iterate(2, n -> n + 1)
              .mapToObj(n -> folder.resolve("run-" + n))
              .filter(Files::notExists)
              .findFirst()
              .orElseThrow());
    }
  }

  private static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw AtomicFile.inUse(file);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
      Files.deleteIfExists(folder.resolve(LOCK));
    } catch (IOException e) {
      Listener.LOG.warn("Could not remove " + folder.resolve(LOCK));
    }
  }
}
