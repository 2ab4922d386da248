package org.topofm.study.spark;

import java.io.IOException;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** Paths and writes on a Hadoop file system, for any name and for tasks that run twice. */
final class HadoopFiles {
  /** A Hadoop file's content. */
  interface Writer {
    void writeTo(org.apache.hadoop.fs.Path draft) throws IOException;
  }

  private HadoopFiles() {}

  /**
   * Hadoop takes what stands before a colon for a scheme; here only a colon before a slash ends
   * one.
   */
  static org.apache.hadoop.fs.Path path(String uri) {
    return uri.matches("[^/:]+:[^/].*")
        ? new org.apache.hadoop.fs.Path(null, null, uri)
        : new org.apache.hadoop.fs.Path(uri);
  }

  static org.apache.hadoop.fs.Path child(org.apache.hadoop.fs.Path folder, String name) {
    return new org.apache.hadoop.fs.Path(folder, new org.apache.hadoop.fs.Path(null, null, name));
  }

  /**
   * A path's file system, without the layer of checksum files, which cannot name a file that has a
   * colon.
   */
  static FileSystem forReading(org.apache.hadoop.fs.Path path, Configuration hadoop)
      throws IOException {
    FileSystem system = path.getFileSystem(hadoop);
    return system instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : system;
  }

  /** Writes under a hidden name and renames, so that a killed task leaves no half file. */
  static void write(Configuration hadoop, org.apache.hadoop.fs.Path target, Writer writer)
      throws IOException {
    write(hadoop, target, writer, () -> false);
  }

  /**
   * The same, but a target that is already {@code done} stays: another attempt at the task has won.
   */
  static void write(
      Configuration hadoop, org.apache.hadoop.fs.Path target, Writer writer, BooleanSupplier done)
      throws IOException {
    FileSystem system = target.getFileSystem(hadoop);
    org.apache.hadoop.fs.Path draft = child(target.getParent(), "_" + UUID.randomUUID() + ".part");
    try {
      writer.writeTo(draft);
      if (!done.getAsBoolean() && !renamed(system, draft, target) && !done.getAsBoolean()) {
        replace(system, draft, target);
      }
    } finally {
      system.delete(draft, false);
    }
  }

  /** A local rename replaces its target in one step. HDFS and object stores refuse instead. */
  private static boolean renamed(
      FileSystem system, org.apache.hadoop.fs.Path draft, org.apache.hadoop.fs.Path target)
      throws IOException {
    try {
      return system.rename(draft, target);
    } catch (org.apache.hadoop.fs.FileAlreadyExistsException e) {
      return false;
    }
  }

  /** Replaces a file of an earlier job: in one step, where the file system can. */
  private static void replace(
      FileSystem system, org.apache.hadoop.fs.Path draft, org.apache.hadoop.fs.Path target)
      throws IOException {
    try {
      FileContext.getFileContext(system.getUri(), system.getConf())
          .rename(draft, target, org.apache.hadoop.fs.Options.Rename.OVERWRITE);
    } catch (UnsupportedFileSystemException e) {
      system.delete(target, false);
      if (!system.rename(draft, target)) {
        throw new IOException("cannot rename to " + target, e);
      }
    }
  }
}
