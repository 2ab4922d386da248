package org.topofm.table.export;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.FeatureSets;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.Listing;

/**
 * Lists images that no table describes by the rules of recordings. A name like {@code s01-3.png} is
 * a segment of the recording {@code s01}.
 */
public final class ImageFolders {
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(?!(?:sub|subj|subject|patient|participant)-\\d+$)(.+)-(\\d+)");

  /** What the name of a folder sets its images aside for. */
  public enum Part {
    TRAINING("train(ing)?"),
    VALIDATION("val|valid|validation|dev"),
    TEST("test(ing)?|hold[_ -]?out|held[_ -]?out|eval(uation)?");

    private final Pattern names;

    Part(String names) {
      this.names = Pattern.compile("(?i)(" + names + ")([_ -]?(set|data|images|\\d+))?");
    }

    private static Optional<Part> named(String folder) {
      return Stream.of(values()).filter(part -> part.names.matcher(folder).matches()).findFirst();
    }

    static Part of(Path root, Path file) {
      return folders(root, file).stream()
          .map(Part::named)
          .flatMap(Optional::stream)
          .findFirst()
          .orElse(TRAINING);
    }
  }

  private ImageFolders() {}

  static List<ImageSet.Item> list(
      Path root, List<Path> files, CohortOptions options, Listener listener) {
    if (files.isEmpty()) {
      return List.of();
    }
    int skipped = groupingLevels(files.stream().map(file -> levels(root, file)).toList());
    // Each recording's images stand for one file of its name, below the folders that tell whose it
    // is.
    Function<Path, Path> recording =
        file ->
            levels(root, file).stream()
                .skip(skipped)
                .reduce(root, Path::resolve, (a, b) -> b)
                .resolve(numbered(file, 1, Text.stem(file)) + ".png");
    Map<Path, List<Path>> byRecording = Groups.inOrder(files, recording);
    Listing listing = CohortReader.listStandIns(root, List.copyOf(byRecording.keySet()), options);
    Remarks.tell(listing.notes(), listener);
    Map<Path, RecordingId> ids =
        listing.items().stream().collect(Collectors.toMap(Listing.Item::file, Listing.Item::id));
    return files.stream()
        .filter(file -> ids.containsKey(recording.apply(file)))
        .map(
            file ->
                new ImageSet.Item(
                    file,
                    requireNonNull(ids.get(recording.apply(file))),
                    numbered(file, 2, "0"),
                    Part.of(root, file),
                    Map.of()))
        .toList();
  }

  private static String numbered(Path file, int group, String otherwise) {
    Matcher name = NUMBERED.matcher(Text.stem(file));
    return name.matches() ? name.group(group) : otherwise;
  }

  private static List<String> folders(Path root, Path file) {
    Path relative = root.relativize(file);
    return IntStream.range(0, relative.getNameCount() - 1)
        .mapToObj(level -> relative.getName(level).toString())
        .toList();
  }

  /** An image's folders, but for those that name a part. */
  private static List<String> levels(Path root, Path file) {
    return folders(root, file).stream().filter(name -> Part.named(name).isEmpty()).toList();
  }

  /**
   * 1 if the top folders lie above those of the classes: as one for all, or as the features of an
   * earlier release's maps.
   */
  private static int groupingLevels(List<List<String>> paths) {
    if (paths.stream().anyMatch(levels -> levels.size() < 2)) {
      return 0;
    }
    List<String> tops = paths.stream().map(levels -> levels.get(0)).distinct().toList();
    List<String> features = new FeatureSets(FeatureOptions.DEFAULT).names();
    return tops.size() == 1
            || tops.stream().anyMatch(top -> features.containsAll(Text.split(top, "\\+")))
        ? 1
        : 0;
  }
}
