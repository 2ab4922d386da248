package org.topofm.spark;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.RemoteIterator;
import org.topofm.cohort.Cohort;
import org.topofm.cohort.CohortEntry;
import org.topofm.cohort.CohortOptions;
import org.topofm.cohort.CohortReader;
import org.topofm.cohort.Listing;
import org.topofm.cohort.RecordingId;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.recording.ReadOptions;

/**
 * Brings files on a Hadoop path to the readers, which work on local ones. Closing it removes the
 * copies.
 */
final class RemoteFiles implements AutoCloseable {
  private final Configuration hadoop;
  private final Path scratch;

  /** A listed recording, by its address. */
  record Item(RecordingId id, String uri, ReadOptions options) {}

  /** A cohort's listing, and the address of each of its files. */
  record Listed(Listing listing, List<Item> items) {}

  /** A Hadoop file's content. */
  interface Writer {
    void writeTo(org.apache.hadoop.fs.Path draft) throws IOException;
  }

  RemoteFiles(Configuration hadoop) throws IOException {
    this.hadoop = hadoop;
    this.scratch = Files.createTempDirectory("topofm");
  }

  static org.apache.hadoop.fs.Path path(String uri) {
    return new org.apache.hadoop.fs.Path(uri);
  }

  /** Writes under a hidden name and renames, so that a killed task leaves no half file. */
  static void write(Configuration hadoop, org.apache.hadoop.fs.Path target, Writer writer)
      throws IOException {
    FileSystem system = target.getFileSystem(hadoop);
    org.apache.hadoop.fs.Path draft =
        new org.apache.hadoop.fs.Path(target.getParent(), "_" + UUID.randomUUID() + ".part");
    try {
      writer.writeTo(draft);
      system.delete(target, false);
      if (!system.rename(draft, target)) {
        throw new IOException("cannot rename to " + target);
      }
    } finally {
      system.delete(draft, false);
    }
  }

  /**
   * Lists a folder or manifest by the usual rules, on a local skeleton of empty files and the
   * tables that describe them.
   */
  Listed list(String data, CohortOptions options) throws IOException {
    FileSystem system = path(data).getFileSystem(hadoop);
    org.apache.hadoop.fs.Path given = system.makeQualified(path(data));
    if (!system.exists(given)) {
      throw new BadInputException(data, "no such file or folder", "check the path");
    }
    org.apache.hadoop.fs.Path root =
        system.getFileStatus(given).isDirectory() ? given : given.getParent();
    Path skeleton = scratch.resolve("listing").resolve(Text.fileName(root.getName()));
    for (RemoteIterator<LocatedFileStatus> files = system.listFiles(root, true);
        files.hasNext(); ) {
      org.apache.hadoop.fs.Path file = files.next().getPath();
      Path local = skeleton.resolve(root.toUri().relativize(file.toUri()).getPath());
      Files.createDirectories(local.getParent());
      if (file.equals(given) || file.getName().matches("participants\\.tsv|.*channels\\.tsv")) {
        copy(file, local);
      } else {
        Files.createFile(local);
      }
    }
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
              : system.makeQualified(path(item.file().toString())).toString();
      items.add(new Item(item.id(), uri, item.options()));
    }
    return new Listed(listing, items);
  }

  /** The files that share a recording's name, its header and data among them. */
  List<FileStatus> family(Item item) throws IOException {
    org.apache.hadoop.fs.Path file = path(item.uri());
    FileSystem system = file.getFileSystem(hadoop);
    String stem = Text.stem(Path.of(file.getName()));
    List<FileStatus> family = new ArrayList<>();
    for (String name :
        Stream.concat(
                Stream.of(file.getName()),
                Stream.of(".eeg", ".vmrk", ".dat", ".fdt").map(extension -> stem + extension))
            .distinct()
            .toList()) {
      org.apache.hadoop.fs.Path member = new org.apache.hadoop.fs.Path(file.getParent(), name);
      if (system.exists(member)) {
        family.add(system.getFileStatus(member));
      }
    }
    return family;
  }

  /**
   * Opens a recording as a cohort of one, in place if it is a local file. Messages name its
   * address.
   */
  Cohort open(Item item) throws IOException {
    org.apache.hadoop.fs.Path file = path(item.uri());
    Path local =
        file.toUri().getScheme().equals("file")
            ? Path.of(file.toUri().getPath())
            : Files.createTempDirectory(scratch, "recording").resolve(file.getName());
    if (local.startsWith(scratch)) {
      for (FileStatus member : family(item)) {
        copy(member.getPath(), local.resolveSibling(member.getPath().getName()));
      }
    }
    Cohort cohort = CohortReader.open(new Listing.Item(item.id(), local, item.options()), true);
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
    try (InputStream in = file.getFileSystem(hadoop).open(file)) {
      Files.copy(in, local);
    }
  }
}
