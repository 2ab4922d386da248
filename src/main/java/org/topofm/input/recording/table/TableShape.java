package org.topofm.input.recording.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.table.TextRows.Line;

/**
 * How a text table of samples is laid out, as its first rows show.
 *
 * @param names the header's cells; empty if there is none
 * @param firstLine where the samples start
 * @param text the columns that hold words rather than numbers
 * @param title the lines above the table, as text
 * @param rate a rate that a line above the table states, or 0
 */
public record TableShape(
    char separator,
    int width,
    List<String> names,
    long firstLine,
    Set<Integer> text,
    NumberStyle style,
    String title,
    double rate) {
  private static final int SAMPLE_ROWS = 1000;
  private static final int SEPARATOR_ROWS = 200;
  private static final Pattern STATED_RATE =
      Pattern.compile(
          "(?i)(?:\\bsampl\\w*["
              + " _]?(?:rate|freq\\w*)|\\bs?rate|\\bfs|\\bsfreq)\\W{0,3}(?:hz\\W{0,4})?[\\s:=,;]*(\\d{1,6}(?:\\.\\d+)?)\\s*(?:hz\\b|$|[,;)])");

  public static TableShape of(Path file, ReadOptions options) {
    char separator = separator(file, options);
    List<Line> lines = TextRows.head(file, separator, SAMPLE_ROWS);
    List<Line> numeric = lines.stream().filter(line -> !line.comment() && numeric(line)).toList();
    if (numeric.isEmpty()) {
      throw new BadInputException(
          file,
          "it holds no table of numbers",
          "give a table with a column a channel, or a manifest with the columns path, subject and"
              + " label");
    }
    int size = commonest(numeric, line -> line.cells().size());
    int filled = commonest(numeric, Line::filled);
    // Lines such as "Rate,256" come before the table. A row of nothing but numbers belongs to it,
    // and is ragged if it is short.
    Line first =
        numeric.stream()
            .filter(
                line ->
                    line.filled() >= filled
                        || (line.cells().size() == size && numbers(line) > 1)
                        || (line.filled() > 1 && numbers(line) == line.filled())
                        || (line.filled() > 3 && numbers(line) >= filled - 2))
            .findFirst()
            .orElse(numeric.get(0));
    List<Line> above = lines.stream().filter(line -> line.number() < first.number()).toList();
    List<Line> body =
        lines.stream().filter(line -> line.number() >= first.number() && !line.comment()).toList();
    if (body.size() > 1 && counts(first)) {
      body = body.subList(1, body.size());
    }
    List<String> names =
        withMarkers(above, body).orElseGet(() -> header(file, above, filled, size, separator));
    int width = names.isEmpty() ? filled : names.size();

    Set<Integer> text = new HashSet<>();
    for (int c = 0; c < Math.min(width, 2 * RawRecording.MOST_CHANNELS); c++) {
      if (mostlyWords(body, c)) {
        text.add(c);
      }
    }
    List<String> cells =
        body.stream().flatMap(line -> line.cells().stream()).limit(50_000).toList();
    NumberStyle style = NumberStyle.of(file, cells, options.decimal());
    double rate = statedRate(above, separator == ',' ? "," : " ");
    String title =
        above.stream()
            .map(line -> String.join(",", line.cells()))
            .collect(Collectors.joining("\n"));
    return new TableShape(separator, width, names, body.get(0).number(), text, style, title, rate);
  }

  /** The same table under other names for its columns, and at a rate that is known otherwise. */
  public TableShape named(List<String> others, double known) {
    return new TableShape(separator, others.size(), others, firstLine, text, style, title, known);
  }

  /**
   * The header, if it ends in marker columns, which rows may lack; or with one more name, if most
   * rows end in a marker that it lacks.
   */
  private static Optional<List<String>> withMarkers(List<Line> above, List<Line> body) {
    Line last = above.isEmpty() ? body.get(0) : above.get(above.size() - 1);
    int count = last.filled();
    if (above.isEmpty()
        || count > 2 * RawRecording.MOST_CHANNELS
        || numbers(last) > 0
        || last.comment()) {
      return Optional.empty();
    }
    List<String> names = last.cells().subList(0, count);
    int needed = needed(names);
    int usual = commonest(body, line -> line.cells().size());
    if (needed < count && usual >= needed && usual < count) {
      return Optional.of(names);
    }
    List<String> extra = body.stream().map(line -> line.cell(count)).toList();
    boolean marks =
        usual == count + 1
            && commonest(body, Line::filled) == usual
            && electrodes(names) > 1
            && extra.stream().distinct().count() <= Math.max(2, extra.size() / 20)
            && extra.stream().allMatch(TableShape::mark);
    return marks
        ? Optional.of(Stream.concat(names.stream(), Stream.of("marker")).toList())
        : Optional.empty();
  }

  /** How many of these columns a row must have: all but the markers at the end. */
  static int needed(List<String> names) {
    int count = names.size();
    while (count > 1 && ColumnNames.marker(names.get(count - 1))) {
      count--;
    }
    return count;
  }

  /** Whether a cell could be a marker: a word or a whole number. */
  static boolean mark(String cell) {
    double value = NumberStyle.EITHER.parse(cell).orElse(Double.NaN);
    return Double.isNaN(value) || value == Math.rint(value);
  }

  private static boolean mostlyWords(List<Line> lines, int column) {
    List<String> cells =
        lines.stream().map(line -> line.cell(column)).filter(cell -> !cell.isEmpty()).toList();
    return 2 * cells.stream().filter(cell -> NumberStyle.EITHER.parse(cell).isEmpty()).count()
        > cells.size();
  }

  private static double statedRate(List<Line> above, String joint) {
    for (Line line : above) {
      Matcher rate =
          STATED_RATE.matcher(
              String.join(joint, line.cells().subList(0, Math.min(100, line.filled()))));
      if (rate.find()) {
        return Double.parseDouble(rate.group(1));
      }
    }
    return 0;
  }

  /** The first separator under which the sample's last rows are several numbers. */
  private static char separator(Path file, ReadOptions options) {
    String head = TextRows.headText(file, SEPARATOR_ROWS);
    for (char candidate : (options.decimal().equals("comma") ? "\t;| " : "\t;| ,").toCharArray()) {
      if (head.indexOf(candidate) < 0 && (candidate != TextRows.SPACES || head.indexOf('\t') < 0)) {
        continue;
      }
      List<Line> lines =
          TextRows.head(file, candidate, SEPARATOR_ROWS).stream()
              .filter(line -> !line.comment())
              .toList();
      List<Line> last = lines.subList(lines.size() / 2, lines.size());
      // "1, 2" and "12:00:01 am,2,3" split at spaces too, but leave cells with stray commas.
      Predicate<String> stray =
          cell ->
              candidate == TextRows.SPACES && cell.matches(",.*|.*,|.*,.*[,.].*|.*[^-+\\d].*,.*");
      Predicate<Line> fits =
          line -> line.filled() > 1 && numeric(line) && line.cells().stream().noneMatch(stray);
      if (2 * last.stream().filter(fits).count() > last.size()) {
        return candidate;
      }
    }
    return options.decimal().equals("comma")
            && TextRows.head(file, ',', SEPARATOR_ROWS).stream()
                .noneMatch(line -> line.filled() > 2)
        ? ';'
        : ',';
  }

  /**
   * The names in the nearest row above the table that is as wide as it. A row of units below them
   * joins them.
   */
  private static List<String> header(
      Path file, List<Line> above, int filled, int size, char separator) {
    List<String> units = List.of();
    for (int i = above.size() - 1; i >= 0; i--) {
      Line line = above.get(i);
      List<String> names =
          separator == TextRows.SPACES && line.filled() > filled
              ? Text.split(
                      String.join(" ", line.cells())
                          .replaceAll("(?i)\\b(EEG|ECG|EOG|EMG) ", "$1\u00a0")
                          .replaceAll(" ([(\\[])", "\u00a0$1"),
                      " ")
                  .stream()
                  .map(name -> name.replace('\u00a0', ' '))
                  .toList()
              : line.cells().subList(0, line.filled());
      // R leaves the header one short when the rows have names.
      if (names.size() == filled - 1
          && separator == TextRows.SPACES
          && line.cells().size() > 1
          && quoted(file)) {
        names = Stream.concat(Stream.of(""), names.stream()).toList();
      }
      boolean fits = names.size() >= filled && names.size() <= size;
      Line previous = above.get(Math.max(0, i - 1));
      boolean underNames =
          !previous.comment() && electrodes(previous.cells()) > 1 && electrodes(names) == 0;
      Stream<String> bare = names.stream().map(name -> name.replaceAll("[()\\[\\]]", ""));
      long voltages = bare.filter(name -> RawRecording.microvolts(name).isPresent()).count();
      boolean prose =
          line.comment()
              && names.size() > 1
              && electrodes(names) == 0
              && names.stream().noneMatch(name -> name.matches(".*\\d.*"));
      if (fits && (underNames || 2 * voltages >= names.size())) {
        units = names;
      } else if (fits && !prose) {
        return withUnits(names, units);
      } else if (!line.comment() && electrodes(names) > 1 && i == above.size() - 1) {
        throw new BadInputException(
            file + ", line " + line.number(),
            "the header has " + names.size() + " names for rows of " + filled + " cells",
            "give each column one name; a decimal comma needs another separator, such as a"
                + " semicolon");
      }
    }
    return List.of();
  }

  private static long electrodes(List<String> names) {
    return names.stream().filter(name -> Electrodes.resolve(name).isPresent()).count();
  }

  private static boolean quoted(Path file) {
    return new String(Binary.head(file, 1), ISO_8859_1).equals("\"");
  }

  private static List<String> withUnits(List<String> names, List<String> units) {
    return IntStream.range(0, names.size())
        .mapToObj(
            c ->
                c < units.size() && units.get(c).matches("(?i)\\W?\\p{L}*(v|volts?|s|sec)\\W?")
                    ? names.get(c) + " (" + units.get(c).replaceAll("[()\\[\\]]", "") + ")"
                    : names.get(c))
        .toList();
  }

  /**
   * Whether a row is 0, 1, 2, ... or 1, 2, 3, ...: the header that pandas gives unnamed columns.
   */
  private static boolean counts(Line line) {
    List<String> cells = line.cells().subList(line.cell(0).isEmpty() ? 1 : 0, line.filled());
    return cells.size() > 2
        && IntStream.of(0, 1)
            .anyMatch(
                start ->
                    IntStream.range(0, cells.size())
                        .allMatch(c -> cells.get(c).equals(String.valueOf(start + c))));
  }

  private static long numbers(Line line) {
    return line.cells().stream()
        .filter(cell -> !cell.isEmpty() && NumberStyle.EITHER.parse(cell).isPresent())
        .count();
  }

  private static boolean numeric(Line line) {
    return 3 * numbers(line) >= line.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static int commonest(List<Line> lines, ToIntFunction<Line> measure) {
    Map<Integer, Long> counts =
        lines.stream()
            .collect(
                Collectors.groupingBy(measure::applyAsInt, TreeMap::new, Collectors.counting()));
    return Collections.max(
            counts.entrySet(),
            Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .getKey();
  }
}
