package org.topofm.input.recording.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.RawRecording;

/**
 * A text file of sleep stages: a stage a line, or a table that may number its epochs or give their
 * seconds.
 *
 * @param counts each row's epoch number or second; empty if the rows only follow each other
 */
public record Hypnogram(Path file, List<String> stages, double[] counts) {
  private static final Pattern WORD =
      Pattern.compile(
          "(?i)(sleep[ _-]?)?(stage[ _-]?)?(w|wake|awake|wach|r|rem|n?rem"
              + " ?[1-4]?|[ns][0-4]|light|deep|sws|mt?|movement("
              + " time)?|art(ifact|efact)?|a|u|uns(cored)?|unknown|\\?)|(sleep[ _-]?)?stage["
              + " _-]?\\d");
  private static final Pattern HEADING =
      Pattern.compile("(sleep)?stag(es?|ing)(name|code)?|hypno(gram)?|sleep");
  private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|');
  private static final int HEAD = 60;
  private static final int MOST_BYTES = 1 << 20;
  private static final String FLAG = "--events with a table of recording,onset,duration,label";

  /** The seconds of an epoch that scorers use, the usual one first. */
  private static final List<Double> LENGTHS =
      List.of(30.0, 20.0, 60.0, 15.0, 10.0, 5.0, 4.0, 2.0, 1.0);

  /** Where a table keeps its stages, and its counts or -1, from the line {@code first} on. */
  private record Layout(char separator, long first, int stage, int count) {}

  /** Whether a text file's first lines are a hypnogram's. */
  public static boolean is(Path file) {
    try {
      return file.toFile().length() < MOST_BYTES && layout(file).isPresent();
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  /** Reads a file that {@link #is} one. */
  public static Hypnogram read(Path file) {
    Layout at = layout(file).orElseThrow();
    List<TextRows.Line> rows =
        rows(file, at.separator, Integer.MAX_VALUE).stream()
            .filter(row -> row.number() >= at.first && !isHeading(row.cell(at.stage)))
            .toList();
    double[] counts =
        rows.stream()
            .filter(row -> at.count >= 0)
            .mapToDouble(
                row ->
                    number(row.cell(at.count))
                        .orElseThrow(
                            () ->
                                new BadInputException(
                                    file + ", line " + row.number(),
                                    "'"
                                        + Text.brief(row.cell(at.count))
                                        + "' is no epoch's number or second",
                                    "correct it, or remove the row")))
            .toArray();
    return new Hypnogram(
        file,
        rows.stream()
            .map(row -> row.cell(at.stage))
            .map(cell -> number(cell).stream().mapToObj(Text::number).findFirst().orElse(cell))
            .toList(),
        counts);
  }

  /**
   * An event for each epoch. How long one lasts is held against the recording's {@code seconds}.
   */
  public Events events(double seconds) {
    double step =
        IntStream.range(1, counts.length)
            .mapToDouble(r -> counts[r] - counts[r - 1])
            .filter(each -> each > 0)
            .min()
            .orElse(1);
    double least = Arrays.stream(counts).min().orElse(0);
    boolean numbered = step < 4;
    double[] places =
        IntStream.range(0, stages.size())
            .mapToDouble(
                r -> counts.length == 0 ? r : numbered ? counts[r] - Math.min(1, least) : counts[r])
            .toArray();
    double last = Arrays.stream(places).max().orElseThrow();
    // The last epoch may be cut short, or left unscored.
    double unit =
        !numbered
            ? 1
            : LENGTHS.stream()
                .filter(length -> Math.abs((last + 1) * length - seconds) <= length)
                .findFirst()
                .orElse(LENGTHS.get(0));
    double length = numbered ? unit : Math.min(step, LENGTHS.get(0));
    double covered = last * unit + length;
    boolean fits = Math.abs(covered - seconds) <= length;
    String evidence =
        Text.format(
            "its stages cover %s s, and the recording %s s",
            Text.number(covered), Text.number(seconds));
    if (covered > 1.25 * seconds + length
        || (covered < seconds / 2 && stages.stream().noneMatch(WORD.asMatchPredicate()))) {
      return new Events(
          List.of(),
          List.of(
              Guess.unconfirmed(file.getFileName() + " is not used as a hypnogram", evidence, FLAG)
                  .remark()));
    }
    List<Event> events = new ArrayList<>();
    for (int r = 0; r < places.length; r++) {
      double lasts =
          numbered || r + 1 == places.length ? length : Math.max(0, places[r + 1] - places[r]);
      events.add(
          new Event(
              NumberStyle.missing(stages.get(r)) ? "" : stages.get(r), places[r] * unit, lasts));
    }
    String how =
        numbered
            ? "in epochs of " + Text.number(unit) + " s from the first sample"
            : "by its seconds";
    Guess guess =
        fits && (!numbered || (least <= 1 && unit == LENGTHS.get(0)))
            ? Guess.confirmed(
                "Stages are taken from the hypnogram beside each recording, " + how,
                "they end where the recording does",
                FLAG)
            : Guess.unconfirmed(
                "Stages are taken from "
                    + file.getFileName()
                    + ", "
                    + how
                    + (numbered && least > 1 ? ", which is in epoch 1" : ""),
                evidence,
                FLAG);
    return new Events(events, List.of(guess.remark()));
  }

  /**
   * The separator is the first that splits the last row. Spaces do so only after a number, as a
   * stage's name may have them.
   */
  private static Optional<Layout> layout(Path file) {
    for (char separator : SEPARATORS) {
      List<TextRows.Line> rows = rows(file, separator, HEAD);
      if (2 * rows.stream().filter(row -> row.cells().size() > 1).count() > rows.size()) {
        return layout(separator, rows);
      }
    }
    List<TextRows.Line> spaced = rows(file, TextRows.SPACES, HEAD);
    return 2
                * spaced.stream()
                    .filter(row -> row.filled() > 1 && row.cell(0).matches("\\d[\\d.:]*"))
                    .count()
            > spaced.size()
        ? layout(TextRows.SPACES, spaced)
        : layout(SEPARATORS.get(0), rows(file, SEPARATORS.get(0), HEAD));
  }

  /**
   * Digits are stages only under such a heading, or where nothing but counts stands beside them.
   */
  private static Optional<Layout> layout(char separator, List<TextRows.Line> rows) {
    int width =
        Math.min(
            RawRecording.MOST_CHANNELS,
            rows.stream().skip(rows.size() / 2).mapToInt(TextRows.Line::filled).max().orElse(0));
    for (int stage :
        Indices.sorted(
            width, c -> rows.stream().anyMatch(row -> isHeading(row.cell(c))) ? -width : -c)) {
      int column = stage;
      int start = (int) rows.stream().takeWhile(row -> !isStage(row.cell(column))).count();
      List<TextRows.Line> body = rows.subList(start, rows.size());
      List<String> names = start == 0 ? List.of() : rows.get(start - 1).cells();
      int[] counts = Indices.where(width, c -> c != column && rises(body, c));
      boolean headed = column < names.size() && isHeading(names.get(column));
      boolean worded = body.stream().anyMatch(row -> WORD.matcher(row.cell(column)).matches());
      if (body.size() > 1
          && 5 * body.stream().filter(row -> isStage(row.cell(column))).count() >= 4L * body.size()
          && (headed || worded || (counts.length == width - 1 && !rises(body, column) && start < 2))
          && names.stream().noneMatch(name -> Electrodes.resolve(name).isPresent())) {
        int epoch = HeadedTable.column(names, List.of("epoch", "epochs", "epochnumber", "epochno"));
        return Optional.of(
            new Layout(
                separator,
                body.get(0).number(),
                column,
                epoch >= 0 ? epoch : counts.length == 0 ? -1 : counts[counts.length - 1]));
      }
    }
    return Optional.empty();
  }

  private static boolean isHeading(String cell) {
    return HEADING.matcher(TextRows.key(cell)).matches();
  }

  private static boolean isStage(String cell) {
    return WORD.matcher(cell).matches()
        || number(cell).stream()
            .anyMatch(value -> value == Math.rint(value) && value >= -2 && value <= 9);
  }

  /** Whether a column holds whole numbers that rise. */
  private static boolean rises(List<TextRows.Line> rows, int column) {
    double[] values =
        rows.stream().mapToDouble(row -> number(row.cell(column)).orElse(Double.NaN)).toArray();
    return IntStream.range(1, values.length)
        .allMatch(r -> values[r] > values[r - 1] && values[r] == Math.rint(values[r]));
  }

  private static OptionalDouble number(String cell) {
    return NumberStyle.EITHER.parse(cell).stream().filter(Double::isFinite).findFirst();
  }

  private static List<TextRows.Line> rows(Path file, char separator, int count) {
    return TextRows.head(file, separator, count).stream()
        .filter(row -> !row.comment() && !row.cell(0).matches("[-=`]{3,}.*"))
        .toList();
  }
}
