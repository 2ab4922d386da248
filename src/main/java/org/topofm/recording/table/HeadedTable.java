package org.topofm.recording.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.topofm.core.BadInputException;

/**
 * A small table with a header, such as a manifest. Title lines above the header and the choice of
 * separator do not matter.
 */
public record HeadedTable(Path file, List<String> names, List<TextRows.Line> rows) {
  private static final int HEADER_WITHIN = 30;

  /**
   * The table, if one of its first rows has a column with one of these {@link TextRows#key keys}.
   */
  public static Optional<HeadedTable> find(Path file, List<String> keys) {
    return find(file, keys, true);
  }

  /** As {@link #find(Path, List)}. Unless it is {@code strict}, a row may end early. */
  public static Optional<HeadedTable> find(Path file, List<String> keys, boolean strict) {
    return find(file, naming(keys), strict);
  }

  /**
   * For a table too large to hold as text: passes each row on, with the table, which keeps none.
   * Empty if no header has one of the keys.
   */
  public static Optional<HeadedTable> stream(
      Path file, List<String> keys, BiConsumer<HeadedTable, TextRows.Line> visitor) {
    return scan(file, naming(keys), true, visitor);
  }

  private static Predicate<TextRows.Line> naming(List<String> keys) {
    return line ->
        line.cells().stream()
            .limit(2000)
            .anyMatch(cell -> cell.length() < 64 && keys.contains(TextRows.key(cell)));
  }

  /** The table under the widest of the first rows that may be its header. */
  public static Optional<HeadedTable> find(
      Path file, Predicate<TextRows.Line> isHeader, boolean strict) {
    return scan(file, isHeader, strict, (table, row) -> table.rows.add(row));
  }

  private static Optional<HeadedTable> scan(
      Path file,
      Predicate<TextRows.Line> isHeader,
      boolean strict,
      BiConsumer<HeadedTable, TextRows.Line> visitor) {
    BadInputException.requireFile(file);
    TextRows.Line best = null;
    char separator = ',';
    for (char candidate : "\t;,|".toCharArray()) {
      for (TextRows.Line line : TextRows.head(file, candidate, HEADER_WITHIN)) {
        if (isHeader.test(line) && (best == null || line.filled() > best.filled())) {
          best = line;
          separator = candidate;
        }
      }
    }
    if (best == null) {
      return Optional.empty();
    }
    TextRows.Line header = best;
    HeadedTable table =
        new HeadedTable(file, header.cells().subList(0, header.filled()), new ArrayList<>());
    TextRows.scan(
        file,
        separator,
        line -> {
          if (line.number() > header.number()
              && !line.comment()
              && !line.cells().equals(header.cells())) {
            if (strict || line.filled() > header.filled()) {
              line.requireWidth(file, header.filled());
            }
            visitor.accept(table, line);
          }
          return true;
        });
    return Optional.of(table);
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

  public String where(TextRows.Line row) {
    return file + ", line " + row.number();
  }
}
