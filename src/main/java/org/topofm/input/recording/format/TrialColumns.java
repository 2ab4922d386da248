package org.topofm.input.recording.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.NumberStyle;

/**
 * What is known of each trial of an array: its class, its subject and its covariates, inside its
 * file or beside it.
 */
public final class TrialColumns {
  public static final String SUBJECT = "subject";
  private static final String CLASS = "label";

  /** What files and variables call each column that has a meaning. */
  private static final Map<String, List<String>> NAMES =
      new TreeMap<>(
          Map.of(
              CLASS,
              List.of(
                  "y",
                  "Y",
                  "labels",
                  "label",
                  "classes",
                  "class",
                  "targets",
                  "target",
                  "classlabel",
                  "condition"),
              SUBJECT,
              List.of(
                  "subject",
                  "subjects",
                  "groups",
                  "subject_id",
                  "subject_ids",
                  "subj",
                  "participant"),
              "session",
              List.of("session", "sessions"),
              "run",
              List.of("run", "runs"),
              "metadata",
              List.of("metadata", "meta")));

  /**
   * The word in a name that stands for the signal, and gives way to a column's: X_train has
   * y_train.
   */
  private static final Pattern SIGNAL =
      Pattern.compile("(?i)(?<![a-z])(x|data|eeg|epochs|trials|signals?)(?![a-z])|^x(?=tr|te|val)");

  private static final List<String> EXTENSIONS = List.of("npy", "csv", "tsv", "txt", "mat");
  private static final int MOST_COLUMNS = 64;

  private final Path file;
  private final Map<String, List<String>> columns = new LinkedHashMap<>();

  /**
   * The files beside the array, as their lines. Whether the first is a header depends on the count
   * of trials.
   */
  private final Map<String, List<List<String>>> tables = new LinkedHashMap<>();

  /**
   * The columns of the variable {@code signal}, among those of its file and the files beside it.
   */
  TrialColumns(Path file, MatContent content, String signal, List<String> notes)
      throws IOException {
    this.file = file;
    Map<String, String> meanings = meanings(signal.substring(signal.lastIndexOf('.') + 1), "");
    for (String name : content.pickled) {
      if (List.of(CLASS, SUBJECT).contains(meanings.getOrDefault(Text.lower(name), ""))) {
        throw new BadInputException(
            file,
            "'" + name + "' holds Python objects, and nothing is unpickled",
            "save it as numpy.asarray(" + name + ", dtype=str)");
      }
      notes.add(
          Remarks.warning(
              "'" + name + "' holds Python objects, and is not read; save it with dtype=str."));
    }
    add(
        content,
        name -> meanings.getOrDefault(Text.lower(name.substring(name.lastIndexOf('.') + 1)), name));
    Map<String, String> beside = meanings(Text.stem(file), Text.stem(file) + "_");
    for (Path other : filesBeside(file, name -> true).toList()) {
      String meaning = requireNonNull(beside.get(Text.lower(Text.stem(other))));
      if (columns.containsKey(meaning) || tables.containsKey(meaning)) {
        continue;
      }
      notes.add(
          "The trials' "
              + meaning
              + (meaning.endsWith("a") ? " are" : "s are")
              + " read from the file beside each array.");
      switch (Text.extension(other)) {
        case "npy" -> add(numpy(other), name -> meaning);
        case "mat" -> add(MatContent.read(other), name -> meaning);
        default -> tables.put(meaning, fromHeader(other));
      }
    }
  }

  /** A table's lines, without any above a header. */
  private static List<List<String>> fromHeader(Path file) {
    BadInputException.requireFile(file);
    List<List<String>> lines = HeadedTable.lines(file);
    return IntStream.range(0, Math.min(10, lines.size()))
        .mapToObj(first -> lines.subList(first, lines.size()))
        .filter(TrialColumns::headed)
        .findFirst()
        .orElse(lines);
  }

  private static MatContent numpy(Path file) throws IOException {
    MatContent content = NpyFormat.variables(file);
    if (!content.pickled.isEmpty()) {
      throw new BadInputException(
          file, "it holds Python objects, and nothing is unpickled", "save it with dtype=str");
    }
    return content;
  }

  /**
   * The files that describe an array's trials, the likeliest first. They are far smaller than it,
   * unlike another array of such a name.
   *
   * @param mayExist is asked of a name without its extension
   */
  static Stream<Path> filesBeside(Path array, Predicate<String> mayExist) {
    if (!RecordingReader.mayHoldTrials(array)) {
      return Stream.empty();
    }
    String stem = Text.stem(array);
    return NAMES.values().stream()
        .flatMap(names -> spellings(stem, stem + "_", names))
        .filter(name -> !name.equalsIgnoreCase(stem) && mayExist.test(name))
        .flatMap(
            name ->
                EXTENSIONS.stream()
                    .flatMap(
                        extension ->
                            EventFiles.spellings(array.resolveSibling(name + "." + extension))))
        .filter(
            file ->
                Files.isRegularFile(file) && 4 * file.toFile().length() < array.toFile().length());
  }

  /** A column's name in place of the signal's word, after the {@code prefix}, and alone. */
  private static Stream<String> spellings(String signal, String prefix, List<String> names) {
    Matcher word = SIGNAL.matcher(signal);
    // A class that stands alone is not that of a part, such as x_test.
    boolean part = signal.matches("(?i).*(train|test|val).*");
    return Stream.of(
            names.stream().map(word::replaceFirst).filter(name -> !name.equals(signal)),
            names.stream().map(name -> prefix + name),
            names.stream())
        .flatMap(all -> all)
        .filter(name -> !part || !names.contains(name))
        .distinct();
  }

  /** What each name in lower case would mean. */
  private static Map<String, String> meanings(String signal, String prefix) {
    Map<String, String> meanings = new HashMap<>();
    NAMES.forEach(
        (meaning, names) ->
            spellings(signal, prefix, names)
                .forEach(name -> meanings.put(Text.lower(name), meaning)));
    return meanings;
  }

  /** Whether a file has classes for one of its variables. */
  static boolean labelled(MatContent content, String signal) {
    Map<String, String> meanings = meanings(signal, "");
    return Stream.concat(content.numberNames().stream(), content.textNames().stream())
        .anyMatch(name -> CLASS.equals(meanings.get(Text.lower(name))));
  }

  private void add(MatContent content, UnaryOperator<String> meaning) {
    for (String name : content.textNames()) {
      // A list of electrodes may be called labels too.
      if (content.texts(name).stream().noneMatch(text -> Electrodes.resolve(text).isPresent())
          || !NamedArrays.namesChannels(name)) {
        columns.putIfAbsent(meaning.apply(name), content.texts(name));
      }
    }
    for (String name : content.numberNames()) {
      List<Block> blocks = content.numbers(name);
      Block first = blocks.get(0).in(2);
      if (blocks.stream().allMatch(each -> each.size() == 1)) {
        columns.putIfAbsent(
            meaning.apply(name), blocks.stream().map(each -> cell(each.all()[0])).toList());
      } else if (blocks.size() == 1
          && first.shape().length == 2
          && first.size() > 0
          && first.size() < 1 << 22) {
        addMatrix(meaning.apply(name), first);
      }
    }
  }

  /**
   * A matrix of classes with a single 1 for each trial gives their numbers. Any other gives a
   * covariate for each column.
   */
  private void addMatrix(String name, Block matrix) {
    boolean inRows = matrix.shape()[0] < matrix.shape()[1];
    int count = matrix.shape()[inRows ? 0 : 1];
    int length = matrix.shape()[inRows ? 1 : 0];
    if (count > MOST_COLUMNS || (count > 1 && !name.equals(CLASS))) {
      return;
    }
    double[][] lines = matrix.signal(inRows).read(IntStream.range(0, count).toArray(), 0, length);
    int[][] ones =
        IntStream.range(0, length)
            .mapToObj(t -> Indices.where(count, c -> lines[c][t] != 0))
            .toArray(int[][]::new);
    if (count > 1
        && IntStream.range(0, length)
            .allMatch(t -> ones[t].length == 1 && lines[ones[t][0]][t] == 1)) {
      columns.putIfAbsent(name, Stream.of(ones).map(one -> String.valueOf(one[0])).toList());
      return;
    }
    for (int c = 0; c < count; c++) {
      columns.putIfAbsent(
          count == 1 ? name : name + (c + 1),
          Arrays.stream(lines[c]).mapToObj(TrialColumns::cell).toList());
    }
  }

  static String cell(double value) {
    return !Double.isFinite(value)
        ? ""
        : value == Math.rint(value) ? String.valueOf((long) value) : Text.number(value);
  }

  /** How many trials it lists, among the {@code sides} of their array; 0 if it lists none. */
  int count(int[] sides) {
    IntPredicate fits = count -> ArrayUtils.contains(sides, count);
    return Stream.of(CLASS, CLASS + 1, SUBJECT, "metadata")
        .flatMapToInt(
            name ->
                tables.containsKey(name)
                    ? IntStream.of(
                        tables.get(name).size()
                            - (headed(tables.get(name)) || !fits.test(tables.get(name).size())
                                ? 1
                                : 0))
                    : IntStream.of(columns.getOrDefault(name, List.of()).size())
                        .filter(count -> count > 1))
        .findFirst()
        .orElse(0);
  }

  private static boolean headed(List<List<String>> lines) {
    return !lines.isEmpty()
        && lines.get(0).stream().map(Text::lower).anyMatch(meanings("", "")::containsKey);
  }

  /** Each trial's class under the empty name, if there are any, and its covariates. */
  List<Map<String, String>> rows(int count) {
    tables.forEach((meaning, lines) -> addTable(meaning, lines, count));
    columns.replaceAll(
        (name, cells) ->
            cells.size() == 1 && NAMES.containsKey(name)
                ? Collections.nCopies(count, cells.get(0))
                : cells);
    Map<String, String> spellings = new HashMap<>();
    columns.computeIfPresent(
        CLASS,
        (name, cells) ->
            cells.stream()
                .map(cell -> spellings.computeIfAbsent(Text.loose(cell), key -> cell))
                .toList());
    if (spellings.keySet().equals(Set.of(""))) {
      throw new BadInputException(
          file, "its trials' labels are all empty", "give each a class, or remove the labels");
    }
    List<Map<String, String>> rows =
        Stream.<Map<String, String>>generate(TreeMap::new).limit(count).toList();
    columns.forEach(
        (name, cells) -> {
          if (cells.size() != count && (name.equals(CLASS) || name.equals(SUBJECT))) {
            throw new BadInputException(
                file,
                "it has " + count + " trials, but " + cells.size() + " " + name + "s",
                "give one for each trial");
          }
          for (int t = 0;
              t < count
                  && cells.size() == count
                  && !NamedArrays.namesChannels(name.equals(CLASS) ? "" : name);
              t++) {
            rows.get(t).put(name.equals(CLASS) ? "" : name, cells.get(t));
          }
        });
    return rows;
  }

  /** Of a table that is named for one column, that is the last, unless a heading says otherwise. */
  private void addTable(String meaning, List<List<String>> lines, int count) {
    int width = lines.stream().mapToInt(List::size).max().orElse(0);
    List<String> names = lines.size() == count + 1 || headed(lines) ? lines.get(0) : List.of();
    List<List<String>> body = lines.subList(names.isEmpty() ? 0 : 1, lines.size());
    Map<String, String> meanings = meanings("", "");
    List<String> known =
        names.stream().map(name -> meanings.getOrDefault(Text.lower(name), name)).toList();
    for (int c = 0; c < width; c++) {
      int column = c;
      String name =
          c == width - 1 && !known.contains(meaning) && !meaning.equals("metadata")
              ? meaning
              : c < known.size() ? known.get(c) : "";
      if (!name.isEmpty()) {
        columns.putIfAbsent(
            name,
            body.stream()
                .map(line -> column < line.size() ? line.get(column) : "")
                .map(
                    cell ->
                        NumberStyle.EITHER.parse(cell).stream()
                            .filter(value -> !cell.matches("0\\d+"))
                            .mapToObj(TrialColumns::cell)
                            .findFirst()
                            .orElse(cell))
                .toList());
      }
    }
  }
}
