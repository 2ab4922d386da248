package org.topofm.core.cache;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.topofm.core.BadInputException;

/**
 * Measures and prunes the folder of a {@link DiskStore}. A running job is not harmed: entries go
 * one by one and whole, folders and fresh drafts stay, and a job makes again what it misses.
 */
public record CacheFolder(Path folder) {
  private static final Pattern ENTRY = Pattern.compile("[0-9a-f]{64}\\.bin");
  private static final Pattern DRAFT = Pattern.compile("\\.[0-9a-f-]{36}\\.part");

  /** A draft this old is of a process that was killed. */
  private static final Duration ABANDONED = Duration.ofDays(1);

  /** One file of the cache. */
  public record Entry(Path file, String kind, long bytes, Instant used) {
    boolean draft() {
      return DRAFT.matcher(String.valueOf(file.getFileName())).matches();
    }
  }

  /** The files that topofm wrote, the longest unused first. */
  public List<Entry> entries() {
    Path root = folder.resolve("v1");
    List<Entry> found = new ArrayList<>();
    try {
      Files.walkFileTree(
          root,
          Set.of(),
          3,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes facts) {
              String name = String.valueOf(file.getFileName());
              if (facts.isRegularFile()
                  && (ENTRY.matcher(name).matches() || DRAFT.matcher(name).matches())) {
                found.add(
                    new Entry(
                        file,
                        root.relativize(file).getName(0).toString(),
                        facts.size(),
                        facts.lastModifiedTime().toInstant()));
              }
              return FileVisitResult.CONTINUE;
            }

            /** A job may rename a draft between the listing and the look at it. */
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure)
                throws IOException {
              return failure instanceof NoSuchFileException
                  ? FileVisitResult.CONTINUE
                  : super.visitFileFailed(file, failure);
            }
          });
    } catch (IOException e) {
      throw BadInputException.unreadable(folder, e);
    }
    found.sort(Comparator.comparing(Entry::used));
    return found;
  }

  /**
   * Removes what has not been used for {@code age}, then more until {@code mostBytes} are left, and
   * returns it.
   */
  public List<Entry> prune(Duration age, long mostBytes) {
    Instant now = Instant.now();
    List<Entry> all = entries();
    long left = all.stream().mapToLong(Entry::bytes).sum();
    List<Entry> removed = new ArrayList<>();
    for (Entry entry : all) {
      if (entry.draft()
          ? entry.used.isBefore(now.minus(ABANDONED))
          : left > mostBytes || entry.used.isBefore(now.minus(age))) {
        try {
          Files.deleteIfExists(entry.file);
        } catch (IOException e) {
          throw new BadInputException(
              entry.file, "it cannot be removed", "prune as the user who owns the cache");
        }
        left -= entry.bytes;
        removed.add(entry);
      }
    }
    return removed;
  }
}
