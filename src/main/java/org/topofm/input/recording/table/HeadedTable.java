package org.topofm.input.recording.table;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;

/**
 * A small table with a header, such as a manifest, in a text file or a workbook. Title lines above
 * the header, the choice of separator and a workbook's remarks beside it do not matter.
 *
 * @param sheet empty for a text file
 */
public record HeadedTable(Path file, String sheet, List<String> names, List<TextRows.Line> rows) {
  private static final int HEADER_WITHIN = 30;
  private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|');

  /**
   * The table, if one of its first rows has a column with one of these {@link TextRows#key keys}.
   */
  public static Optional<HeadedTable> find(Path file, List<String> keys) {
    return find(file, "", keys);
  }

  /**
   * The same, on a workbook's {@code sheet} or, if that is empty, its only sheet with such a table.
   */
  public static Optional<HeadedTable> find(Path file, String sheet, List<String> keys) {
    List<HeadedTable> all = findAll(file, sheet, naming(keys));
    if (all.size() > 1) {
      throw new BadInputException(
          file,
          "several sheets hold such a table ("
              + Text.some(all.stream().map(HeadedTable::sheet).toList())
              + ")",
          "keep one of them; for a manifest, name it with --sheet");
    }
    return all.stream().findFirst();
  }

  /** The table of a text file, or that of the named {@code sheet}, or else of each visible one. */
  public static List<HeadedTable> findAll(
      Path file, String sheet, Predicate<TextRows.Line> isHeader) {
    BadInputException.requireFile(file);
    if (!Spreadsheet.is(file)) {
      return scan(file, SEPARATORS, isHeader, true, HeadedTable::add).stream().toList();
    }
    return Spreadsheet.sheets(file, sheet).entrySet().stream()
        .flatMap(each -> ofSheet(file, each.getKey(), each.getValue(), isHeader).stream())
        .toList();
  }

  /** As {@link #find(Path, List)}, where spaces may part the cells and a row may end early. */
  public static Optional<HeadedTable> findSpaced(Path file, List<String> keys) {
    return Spreadsheet.is(file)
        ? find(file, keys)
        : scan(file, SEPARATORS, naming(keys), false, HeadedTable::add)
            .or(() -> scan(file, List.of(TextRows.SPACES), naming(keys), false, HeadedTable::add));
  }

  /**
   * For a table too large to hold as text: passes each row on, with the table, which need keep
   * none. Empty if no header has one of the keys.
   */
  public static Optional<HeadedTable> stream(
      Path file, List<String> keys, BiConsumer<HeadedTable, TextRows.Line> visitor) {
    if (!Spreadsheet.is(file)) {
      return scan(file, SEPARATORS, naming(keys), true, visitor);
    }
    Optional<HeadedTable> found = find(file, keys);
    found.ifPresent(table -> table.rows.forEach(row -> visitor.accept(table, row)));
    return found;
  }

  /**
   * The cells of a text table that may lack a header, under the separator that gives the most. One
   * line alone is a column.
   */
  public static List<List<String>> lines(Path file) {
    List<List<String>> lines =
        SEPARATORS.stream()
            .map(
                separator ->
                    TextRows.head(file, separator, Integer.MAX_VALUE).stream()
                        .filter(line -> !line.comment())
                        .map(line -> line.cells().subList(0, line.filled()))
                        .toList())
            .max(Comparator.comparingInt(all -> all.stream().mapToInt(List::size).sum()))
            .orElseThrow();
    return lines.size() == 1 ? lines.get(0).stream().map(List::of).toList() : lines;
  }

  /** Whether a row has a cell with one of these keys. */
  public static Predicate<TextRows.Line> naming(List<String> keys) {
    return line ->
        line.cells().stream()
            .limit(2000)
            .anyMatch(cell -> cell.length() < 64 && keys.contains(TextRows.key(cell)));
  }

  /** The widest of the first rows that may be the header. */
  private static Optional<TextRows.Line> header(
      List<TextRows.Line> lines, Predicate<TextRows.Line> isHeader) {
    List<TextRows.Line> first =
        new ArrayList<>(lines.subList(0, Math.min(HEADER_WITHIN, lines.size())));
    for (int r = 0; r + 1 < first.size(); r++) {
      if (isHeader.test(first.get(r)) && continues(first.get(r), first.get(r + 1))) {
        first.set(r, joined(first.get(r), first.remove(r + 1)));
      }
    }
    return first.stream().filter(isHeader).max(Comparator.comparingLong(HeadedTable::width));
  }

  /**
   * Whether a row holds the subheadings of the one above: it adds none to the first, holds no
   * number, and heads a column that has no heading yet.
   */
  private static boolean continues(TextRows.Line top, TextRows.Line next) {
    int first = (int) top.cells().stream().takeWhile(String::isEmpty).count();
    return !top.comment()
        && top.filled() > first + 1
        && List.of("", top.cell(first)).contains(next.cell(first))
        && next.cells().stream()
            .allMatch(cell -> cell.isEmpty() || NumberStyle.EITHER.parse(cell).isEmpty())
        && IntStream.range(first, next.filled())
            .anyMatch(
                c ->
                    !next.cell(c).isEmpty()
                        && (top.cell(c).isEmpty() || top.cell(c).equals(top.cell(c - 1))));
  }

  /** One header, in which a subheading takes the place of its heading. */
  private static TextRows.Line joined(TextRows.Line top, TextRows.Line next) {
    return new TextRows.Line(
        next.number(),
        IntStream.range(0, Math.max(top.filled(), next.filled()))
            .mapToObj(c -> next.cell(c).isEmpty() ? top.cell(c) : next.cell(c))
            .toList(),
        false);
  }

  /** How many cells stand side by side, so that a remark far to the right makes no row wider. */
  private static long width(TextRows.Line line) {
    return line.cells().stream()
        .dropWhile(String::isEmpty)
        .takeWhile(cell -> !cell.isEmpty())
        .count();
  }

  private static Optional<HeadedTable> ofSheet(
      Path file, String sheet, List<TextRows.Line> lines, Predicate<TextRows.Line> isHeader) {
    return header(lines, isHeader)
        .map(
            header -> {
              HeadedTable table = under(header, file, sheet);
              int from = (int) header.cells().stream().takeWhile(String::isEmpty).count();
              lines.stream()
                  .filter(line -> below(header, line))
                  .filter(
                      line ->
                          !String.join("", line.cells().subList(from, header.filled())).isEmpty())
                  .forEach(table::add);
              return table;
            });
  }

  /** Unless it is {@code strict}, a row may end early. */
  private static Optional<HeadedTable> scan(
      Path file,
      List<Character> separators,
      Predicate<TextRows.Line> isHeader,
      boolean strict,
      BiConsumer<HeadedTable, TextRows.Line> visitor) {
    BadInputException.requireFile(file);
    Map<TextRows.Line, Character> headers = new LinkedHashMap<>();
    for (char separator : separators) {
      header(TextRows.head(file, separator, HEADER_WITHIN), isHeader)
          .ifPresent(line -> headers.putIfAbsent(line, separator));
    }
    return headers.keySet().stream()
        .max(Comparator.comparingInt(TextRows.Line::filled))
        .map(
            header -> {
              HeadedTable table = under(header, file, "");
              TextRows.scan(
                  file,
                  requireNonNull(headers.get(header)),
                  line -> {
                    if (below(header, line)) {
                      if (strict || line.filled() > header.filled()) {
                        line.requireWidth(file, header.filled());
                      }
                      visitor.accept(table, line);
                    }
                    return true;
                  });
              return table;
            });
  }

  private static HeadedTable under(TextRows.Line header, Path file, String sheet) {
    return new HeadedTable(
        file, sheet, header.cells().subList(0, header.filled()), new ArrayList<>());
  }

  private static boolean below(TextRows.Line header, TextRows.Line line) {
    return line.number() > header.number()
        && !line.comment()
        && !line.cells().equals(header.cells());
  }

  private void add(TextRows.Line row) {
    rows.add(row);
  }

  /** The column of the first of {@code keys} that the names hold, or -1. */
  public static int column(List<String> names, List<String> keys) {
    List<String> known = names.stream().map(TextRows::key).toList();
    return keys.stream()
        .mapToInt(known::indexOf)
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  public int column(List<String> keys) {
    return column(names, keys);
  }

  /** The file's name, and the sheet's if it has sheets. */
  public String title() {
    return file.getFileName() + (sheet.isEmpty() ? "" : " (sheet " + sheet + ")");
  }

  public String where(TextRows.Line row) {
    return file + (sheet.isEmpty() ? "" : ", sheet " + sheet) + ", line " + row.number();
  }
}
