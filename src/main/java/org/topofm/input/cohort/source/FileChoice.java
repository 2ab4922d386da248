package org.topofm.input.cohort.source;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/**
 * Which files of a cohort to take.
 *
 * @param include globs on the path below the cohort's folder; none takes all
 * @param task a BIDS task, or empty
 * @param session a BIDS session, or empty
 */
public record FileChoice(List<String> include, String task, String session) {
  public static final FileChoice ALL = new FileChoice(List.of(), "", "");

  /** Those of {@code files} that a glob picks, each by its own path or by a folder above it. */
  <T> List<T> picked(Path root, List<T> files, Function<T, Path> path, Set<String> notes) {
    if (include.isEmpty()) {
      return files;
    }
    List<PathMatcher> globs = include.stream().flatMap(FileChoice::matchers).toList();
    List<T> picked =
        files.stream()
            .filter(
                file ->
                    Found.below(root, path.apply(file))
                        .spellings()
                        .anyMatch(
                            spelling -> globs.stream().anyMatch(glob -> glob.matches(spelling))))
            .toList();
    String flag = "--include " + String.join(" ", include);
    if (picked.isEmpty()) {
      throw new BadInputException(
          root,
          flag + " picks no recording",
          "give a glob on the path below this folder, which for one file is "
              + Found.below(root, path.apply(files.get(0))).path());
    }
    notes.add(Text.format("%s picks %d of %d files.", flag, picked.size(), files.size()));
    return picked;
  }

  /** A glob without a slash fits a name at any depth, and a leading {@code **} may be no folder. */
  private static Stream<PathMatcher> matchers(String given) {
    String glob = Text.composed(given).replaceFirst("^\\./", "").replaceFirst("/$", "");
    String name = glob.replaceFirst("^\\*\\*/", "");
    try {
      return Stream.of(glob, name, name.contains("/") ? name : "**/" + name)
          .map(each -> FileSystems.getDefault().getPathMatcher("glob:" + each))
          .toList()
          .stream();
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          "--include", "'" + given + "' is not a glob", "write one such as '*_rest.edf'");
    }
  }
}
