package org.topofm.table.extract;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.Subjects;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.map.topomap.Images;

/** Image files, with the subject and class that a manifest or their paths give them. */
public record ImageSet(Path source, List<Item> items) {
  private static final Pattern NUMBERED = Pattern.compile("(.+)-(\\d+)");

  /** One image. A name like {@code v10p-3.png} gives the recording and the segment. */
  public record Item(Path file, String subject, String label, String recording, String segment) {}

  /** The images that {@code path} is, lists or holds; empty if it is or holds recordings. */
  public static Optional<ImageSet> find(Path path, CohortOptions options) {
    List<Item> items;
    if (Files.isDirectory(path)) {
      List<Path> files = ClassFolders.files(path, Images.EXTENSIONS);
      // A plot beside recordings, or a table beside images, does not change what a folder is.
      List<String> recordings =
          Stream.concat(RecordingReader.extensions().stream(), Stream.of("gz", "zip")).toList();
      if (files.size() <= ClassFolders.files(path, recordings).size()) {
        return Optional.empty();
      }
      List<Item> all = files.stream().map(file -> item(path, file, options)).toList();
      Map<String, String> kept =
          options.labels().kept(all.stream().map(Item::label).distinct().toList());
      items =
          all.stream()
              .filter(each -> kept.containsKey(each.label))
              .map(
                  each ->
                      new Item(
                          each.file,
                          each.subject,
                          requireNonNull(kept.get(each.label)),
                          each.recording,
                          each.segment))
              .toList();
    } else if (Images.EXTENSIONS.contains(Text.extension(path))) {
      items = List.of(item(path.resolveSibling(""), path, options));
    } else {
      items =
          CohortReader.list(path, options).items().stream()
              .filter(listed -> Images.EXTENSIONS.contains(Text.extension(listed.file())))
              .map(
                  listed ->
                      new Item(
                          listed.file(),
                          listed.id().subject(),
                          listed.id().label(),
                          listed.id().name(),
                          "0"))
              .toList();
    }
    return items.isEmpty() ? Optional.empty() : Optional.of(new ImageSet(path, items));
  }

  /** Every {@code count}th image, starting with number {@code index} counted from 1. */
  public ImageSet shard(int index, int count) {
    return new ImageSet(
        source,
        IntStream.range(0, items.size())
            .filter(i -> i % count == index - 1)
            .mapToObj(items::get)
            .toList());
  }

  private static Item item(Path root, Path file, CohortOptions options) {
    Matcher numbered = NUMBERED.matcher(Text.stem(file));
    String recording = numbered.matches() ? numbered.group(1) : Text.stem(file);
    Path folder = root.relativize(file).getParent();
    return new Item(
        file,
        Subjects.ofName(file, recording, options),
        folder == null ? RecordingId.UNLABELLED : String.valueOf(folder.getFileName()),
        recording,
        numbered.matches() ? numbered.group(2) : "0");
  }
}
