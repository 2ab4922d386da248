package org.topofm.study.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.TextFiles;
import org.topofm.input.recording.EventChoice;

/** A file that lists cohorts, each with the flags that read it. */
public final class CohortList {
  private static final List<String> KEYS = List.of("name", "data", "source", "positive");

  /** What a benchmark's folder holds besides the studies. */
  private static final List<String> TAKEN =
      List.of("", "figures", "summary.csv", "comparisons.csv", "report.html");

  /** The flags whose values are files. */
  private static final List<String> FILES = List.of("labels", "names", "positions");

  /**
   * One cohort.
   *
   * @param name also that of its study's folder
   * @param source where to get it, or empty
   * @param positive its positive class, or null for the config's
   * @param flags as on a command line
   * @param where its line, for errors
   */
  public record Listed(
      String name,
      Path data,
      String source,
      @Nullable String positive,
      List<String> flags,
      String where) {}

  private CohortList() {}

  /**
   * Reads the file.
   *
   * @param root the folder that its paths start from
   * @param flags the names of the reading flags, without their dashes
   */
  public static List<Listed> read(Path file, Path root, List<String> flags) {
    Setting top = Setting.parse(file.toString(), TextFiles.read(file)).allow("cohorts");
    Map<String, Listed> cohorts = new LinkedHashMap<>();
    for (Setting entry : top.require("cohorts").some()) {
      Listed listed =
          listed(entry.allow(Stream.concat(KEYS.stream(), flags.stream()).toList()), root);
      if (!listed.name().equals(Text.fileName(listed.name()))
          || TAKEN.contains(Text.lower(listed.name()))
          || cohorts.put(Text.lower(listed.name()), listed) != null) {
        throw new BadInputException(
            entry.where(),
            "the name '" + listed.name() + "' is taken, or cannot be a folder's",
            "give each cohort its own name of letters, digits and hyphens");
      }
      if (!Files.exists(listed.data())) {
        throw new BadInputException(
            entry.where(),
            "the cohort " + listed.name() + " is not at " + listed.data(),
            (listed.source().isEmpty()
                    ? "put it there"
                    : "get it from " + listed.source() + " and put it there")
                + ", or name the folder that holds it with --data");
      }
    }
    return List.copyOf(cohorts.values());
  }

  private static Listed listed(Setting entry, Path root) {
    List<String> flags = new ArrayList<>();
    entry
        .entries()
        .forEach(
            (key, value) -> {
              if (FILES.contains(key)) {
                flags.add("--" + key + "=" + root.resolve(value.text()));
              } else if (key.equals("events")) {
                value
                    .texts()
                    .forEach(
                        each ->
                            flags.add(
                                "--events="
                                    + (EventChoice.namesTable(each) ? root.resolve(each) : each)));
              } else if (key.equals("include")) {
                value.texts().forEach(glob -> flags.add("--include=" + glob));
              } else if (!KEYS.contains(key)) {
                flags.add(
                    "--"
                        + key
                        + "="
                        + String.join(
                            key.equals("crop") ? "-" : key.equals("window") ? ":" : ",",
                            value.texts()));
              }
            });
    Path data = root.resolve(entry.require("data").text());
    return new Listed(
        entry.get("name").map(Setting::text).orElseGet(() -> Text.stem(data)),
        data,
        entry.get("source").map(Setting::text).orElse(""),
        entry.get("positive").map(Setting::text).orElse(null),
        flags,
        entry.where());
  }
}
