package org.topofm.study.spark;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.RemoteIterator;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.Listing;
import org.topofm.input.recording.Clock;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.format.EventFiles;

/**
 * Brings files on a Hadoop path to the readers, which work on local ones. Closing it removes the
 * copies.
 */
final class RemoteFiles implements AutoCloseable {
  /** Files up to this size may describe the cohort, so the listing needs their content. */
  private static final long SMALL = 256 << 10;

  /** The local copy of each remote zip, which all the tasks of a process share. */
  private static final Map<String, Path> ZIPS = new HashMap<>();

  private final Configuration hadoop;
  private final Path scratch;

  /** A listed recording, by its address. */
  record Item(RecordingId id, String uri, ReadOptions options) {}

  /** A cohort's listing, and the address of each of its files. */
  record Listed(Listing listing, List<Item> items) {}

  RemoteFiles(Configuration hadoop) throws IOException {
    this.hadoop = hadoop;
    this.scratch = Files.createTempDirectory("topofm");
  }

  /**
   * Lists a folder or manifest by the usual rules, on a local skeleton of empty files and the
   * tables that describe them.
   */
  Listed list(String data, CohortOptions options) throws IOException {
    FileSystem system = HadoopFiles.forReading(HadoopFiles.path(data), hadoop);
    org.apache.hadoop.fs.Path given = system.makeQualified(HadoopFiles.path(data));
    if (!system.exists(given)) {
      throw new BadInputException(data, "no such file or folder", "check the path");
    }
    org.apache.hadoop.fs.Path root =
        system.getFileStatus(given).isDirectory() ? given : given.getParent();
    Path skeleton =
        root.toUri().getScheme().equals("file")
            ? Path.of(root.toUri().getPath())
            : skeleton(system, root, given);
    Listing listing =
        CohortReader.list(
            root.equals(given) ? skeleton : skeleton.resolve(given.getName()), options);
    List<Item> items = new ArrayList<>();
    for (Listing.Item item : listing.items()) {
      String uri =
          item.file().startsWith(skeleton)
              ? root
                  + "/"
                  + skeleton.relativize(item.file()).toString().replace(File.separatorChar, '/')
              : system.makeQualified(HadoopFiles.path(item.file().toString())).toString();
      items.add(new Item(item.id(), uri, item.options()));
    }
    return new Listed(listing, items);
  }

  private Path skeleton(
      FileSystem system, org.apache.hadoop.fs.Path root, org.apache.hadoop.fs.Path given)
      throws IOException {
    Path skeleton = scratch.resolve("listing").resolve(Text.fileName(root.getName()));
    for (RemoteIterator<LocatedFileStatus> files = system.listFiles(root, true);
        files.hasNext(); ) {
      LocatedFileStatus status = files.next();
      org.apache.hadoop.fs.Path file = status.getPath();
      Path local = skeleton.resolve(root.toUri().relativize(file.toUri()).getPath());
      Files.createDirectories(local.getParent());
      if (file.equals(given)
          || status.getLen() <= SMALL
          || file.getName()
              .matches("(?i)(participants|.*channels|.*electrodes|.*events)\\.tsv|.*\\.zip")) {
        copy(file, local);
      } else {
        Files.createFile(local);
      }
    }
    return skeleton;
  }

  /**
   * The files that make a recording: its header and data, its folder's channels, or the zip it lies
   * in.
   */
  List<FileStatus> family(Item item) throws IOException {
    org.apache.hadoop.fs.Path file = HadoopFiles.path(item.uri());
    FileSystem system = HadoopFiles.forReading(file, hadoop);
    Optional<org.apache.hadoop.fs.Path> zip = zip(item);
    if (zip.isPresent()) {
      return List.of(system.getFileStatus(zip.get()));
    }
    if (system.exists(file) && system.getFileStatus(file).isDirectory()) {
      return Arrays.stream(system.listStatus(file)).filter(FileStatus::isFile).sorted().toList();
    }
    String stem = Text.stem(Path.of(file.getName()));
    List<FileStatus> family = new ArrayList<>();
    for (String name :
        Stream.concat(
                Stream.of(file.getName()),
                Stream.of(".eeg", ".vmrk", ".dat", ".fdt", ".info")
                    .map(extension -> stem + extension))
            .distinct()
            .toList()) {
      org.apache.hadoop.fs.Path member = HadoopFiles.child(file.getParent(), name);
      if (system.exists(member)) {
        family.add(system.getFileStatus(member));
      }
    }
    if (item.options().events().given() && item.options().sidecars().events().isEmpty()) {
      Stream.of(
              system.listStatus(
                  file.getParent(), other -> EventFiles.mayGoWith(file.getName(), other.getName())))
          .sorted()
          .forEach(family::add);
    }
    return family;
  }

  private Optional<org.apache.hadoop.fs.Path> zip(Item item) throws IOException {
    org.apache.hadoop.fs.Path file = HadoopFiles.path(item.uri());
    FileSystem system = HadoopFiles.forReading(file, hadoop);
    for (org.apache.hadoop.fs.Path above = file; above != null; above = above.getParent()) {
      if (Text.lower(above.getName()).endsWith(".zip")
          && system.exists(above)
          && system.getFileStatus(above).isFile()) {
        return Optional.of(above);
      }
    }
    return Optional.empty();
  }

  /** Where a remote recording can be read, once its files are copied. */
  private Path fetch(Item item) throws IOException {
    org.apache.hadoop.fs.Path file = HadoopFiles.path(item.uri());
    List<FileStatus> family = family(item);
    Optional<org.apache.hadoop.fs.Path> zip = zip(item);
    if (zip.isPresent()) {
      return sharedCopy(family.get(0))
          .resolve(zip.get().toUri().relativize(file.toUri()).getPath());
    }
    Path local = Files.createTempDirectory(scratch, "recording").resolve(file.getName());
    for (FileStatus member : family) {
      boolean inside = file.equals(member.getPath().getParent());
      copy(
          member.getPath(),
          (inside ? Files.createDirectories(local) : local.resolveSibling(""))
              .resolve(member.getPath().getName()));
    }
    return local;
  }

  private Path sharedCopy(FileStatus zip) throws IOException {
    String key = zip.getPath() + " " + zip.getModificationTime();
    synchronized (ZIPS) {
      if (!ZIPS.containsKey(key)) {
        Path local = Unpacked.folder().resolve(zip.getPath().getName());
        copy(zip.getPath(), local);
        ZIPS.put(key, local);
      }
      return requireNonNull(ZIPS.get(key));
    }
  }

  /**
   * Opens a recording as a cohort of one, in place if it is a local file. Messages name its
   * address.
   */
  Cohort open(Item item) throws IOException {
    org.apache.hadoop.fs.Path file = HadoopFiles.path(item.uri());
    Path local =
        file.toUri().getScheme().equals("file") ? Path.of(file.toUri().getPath()) : fetch(item);
    Cohort cohort =
        CohortReader.open(new Listing.Item(item.id(), local, item.options()), recording -> true);
    if (cohort.entries().stream()
        .anyMatch(entry -> entry.open().clock().kind() == Clock.Kind.TRIALS)) {
      BadInputException refusal =
          new BadInputException(
              item.uri(),
              "the Spark job does not read arrays of trials",
              "run the study itself on them, or save them as MNE's epochs");
      return new Cohort(
          item.uri(), List.of(), List.of(String.valueOf(refusal.getMessage())), List.of());
    }
    return new Cohort(
        item.uri(),
        cohort.entries().stream()
            .map(
                entry ->
                    new CohortEntry(entry.id(), item.uri(), entry.header(), entry::open, null)
                        .with(entry.id(), entry.traits()))
            .toList(),
        cohort.problems().stream()
            .map(problem -> problem.replace(local.toString(), item.uri()))
            .toList(),
        cohort.notes());
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> all = Files.walk(scratch)) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private void copy(org.apache.hadoop.fs.Path file, Path local) throws IOException {
    try (InputStream in = HadoopFiles.forReading(file, hadoop).open(file)) {
      Files.copy(in, local);
    }
  }
}
