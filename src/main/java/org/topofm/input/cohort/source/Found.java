package org.topofm.input.cohort.source;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;
import org.topofm.input.recording.format.RecordingReader;

/**
 * A file of a cohort and its place. A zip counts as a folder of its name, so {@code
 * case.zip/s1.edf} has the parts {@code case} and {@code s1.edf}.
 */
record Found(Path file, List<String> written) {
  static Found below(Path root, Path file) {
    Path from = root.toAbsolutePath().normalize();
    Path to = file.toAbsolutePath().normalize();
    Path relative =
        from.equals(to) ? to.getFileName() : to.startsWith(from) ? from.relativize(to) : to;
    return new Found(
        file,
        StreamSupport.stream(requireNonNull(relative).spliterator(), false)
            .map(part -> Text.composed(part.toString()))
            .toList());
  }

  List<String> parts() {
    return written.stream().map(Found::folderName).toList();
  }

  /** The name by which a folder, or a zip that stands for one, is known. */
  static String folderName(String fileName) {
    return Text.composed(fileName).replaceFirst("(?i)\\.zip$", "");
  }

  String path() {
    return String.join("/", written);
  }

  /**
   * The recording's name: the file's without its extension and MNE's suffix, or a whole folder's.
   */
  String name() {
    String last = written.get(written.size() - 1);
    if (Files.isDirectory(Unpacked.real(file))) {
      return parts().get(written.size() - 1);
    }
    String stem = RecordingReader.stem(Path.of(last));
    return RecordingReader.extension(file).equals("fif")
        ? stem.replaceFirst("(?<=.)[_-](raw|epo)$", "")
        : stem;
  }

  /** The folders and then the name. */
  List<String> levels() {
    return Stream.concat(parts().stream().limit(written.size() - 1L), Stream.of(name())).toList();
  }

  /** Its own path and that of each folder above it, with and without the endings of archives. */
  Stream<Path> spellings() {
    List<String> plain = parts().stream().map(part -> part.replaceFirst("(?i)\\.gz$", "")).toList();
    return Stream.of(written, plain)
        .flatMap(
            all ->
                IntStream.rangeClosed(1, all.size())
                    .mapToObj(count -> Path.of(String.join("/", all.subList(0, count)))));
  }

  /**
   * The first group of a user's pattern. The name is tried first, so that {@code ^} is its start.
   */
  String matched(String flag, String expression) {
    try {
      Pattern pattern = Pattern.compile(Text.composed(expression));
      for (String text :
          List.of(name(), String.join("/", parts()), path(), written.get(written.size() - 1))) {
        Matcher matcher = pattern.matcher(text);
        if (matcher.find() && !matcher.group().isEmpty()) {
          return IntStream.rangeClosed(1, matcher.groupCount())
              .mapToObj(matcher::group)
              .filter(group -> group != null && !group.isEmpty())
              .findFirst()
              .orElse(matcher.group());
        }
      }
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          flag, e.getDescription(), "give a regular expression such as '^([^_]+)'");
    }
    throw new BadInputException(
        file,
        flag + " '" + expression + "' does not match it",
        "give a pattern whose first group matches in every file's name or path, or pick files with"
            + " --include");
  }
}
