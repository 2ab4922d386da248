package org.topofm.recording;
import org.topofm.core.BadInputException;
import java.nio.file.Files;
import java.util.List;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.Workers;

/** Turns a recording, a folder or a manifest into a cohort. */
public final class Cohorts {
  private Cohorts() {}

  /** Opens every recording under {@code data}. Those that fail become the cohort's problems. */
  public static Cohort read(Path data, CohortOptions options, Workers workers) {
    Listing listing = list(data, options);
    List<Cohort> parts = workers.map(listing.items().size(), i -> open(listing.items().get(i)));
    return new Cohort(data.toString(), parts.stream().flatMap(part -> part.entries().stream()).toList(),
        parts.stream().flatMap(part -> part.problems().stream()).toList(),
        Stream.concat(listing.notes().stream(), parts.stream().flatMap(part -> part.notes().stream())).distinct().toList());
  }

  /** Finds the files under {@code data} without opening them. */
  public static Listing list(Path data, CohortOptions options) {
    if (!Files.isDirectory(data)) {
      BadInputException.requireFile(data);
      return new Listing(List.of(ClassFolders.loose(data, Text.stem(data), options.read())), List.of());
    }
    List<Path> files = ClassFolders.files(data, Recordings.extensions());
    if (files.isEmpty()) {throw new BadInputException(data, "the folder holds no recordings", "put files of these kinds in one folder a class: " + String.join(", ", Recordings.extensions()));}
    return ClassFolders.list(data, files, options).withUniqueNames();
  }

  /** A cohort of one file. */
  public static Cohort open(Listing.Item item) {
    String source = item.file().toString();
    try {
      Recording recording = Recordings.read(item.file(), item.options());
      return new Cohort(source, List.of(new Entry(item.id(), source, recording.header(), () -> Recordings.read(item.file(), item.options()), null)), List.of(), recording.notes());
    } catch (BadInputException e) { return new Cohort(source, List.of(), List.of(String.valueOf(e.getMessage())), List.of()); }
  }
}
