package org.topofm.study.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Keyed;
import org.topofm.core.Text;
import org.topofm.core.io.TextFiles;

/** A file that lists cohorts, each with the flags that read it. */
public final class CohortList {
  private static final List<String> KEYS = List.of("name", "data", "source", "positive");

  /** What a benchmark's folder holds besides the studies. */
  private static final List<String> TAKEN =
      List.of("", "figures", "summary.csv", "comparisons.csv", "report.html");

  /**
   * One cohort.
   *
   * @param name also that of its study's folder
   * @param source where to get it, or empty
   * @param positive its positive class, or null for the config's
   */
  public record Listed(
      String name, Path data, String source, @Nullable String positive, ReadRequest reading) {}

  private CohortList() {}

  /** Reads the file, whose paths start from {@code root}. */
  public static List<Listed> read(Path file, Path root) {
    List<String> keys =
        Stream.concat(KEYS.stream(), Stream.of(ReadFlag.values()).map(Keyed::key)).toList();
    Setting top = Setting.parse(file.toString(), TextFiles.read(file)).allow("cohorts");
    Map<String, Listed> cohorts = new LinkedHashMap<>();
    for (Setting entry : top.require("cohorts").some()) {
      Listed listed = listed(entry.allow(keys), root);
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
    ReadRequest reading = ReadRequest.NONE;
    for (ReadFlag flag : ReadFlag.values()) {
      for (String text : entry.get(flag.key()).map(value -> typed(flag, value)).orElse(List.of())) {
        reading = reading.with(flag, flag.namesFile(text) ? root.resolve(text).toString() : text);
      }
    }
    try {
      reading.options();
    } catch (BadInputException e) {
      throw new BadInputException(
          List.of(String.valueOf(e.getMessage())), "It stands in " + entry.where() + ".");
    }
    Path data = root.resolve(entry.require("data").text());
    return new Listed(
        entry.get("name").map(Setting::text).orElseGet(() -> Text.stem(data)),
        data,
        entry.get("source").map(Setting::text).orElse(""),
        entry.get("positive").map(Setting::text).orElse(null),
        reading);
  }

  /** A value as it would be typed, once for each time that its flag would be. */
  private static List<String> typed(ReadFlag flag, Setting value) {
    return switch (flag.form) {
      case SWITCH -> value.flag() ? List.of("true") : List.of();
      case REPEATED -> value.texts();
      default ->
          List.of(
              String.join(
                  flag == ReadFlag.CROP ? "-" : flag == ReadFlag.WINDOW ? ":" : ",",
                  value.texts()));
    };
  }
}
