package org.topofm.input.recording.table;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.input.recording.Events;

/**
 * A text table of samples in memory.
 *
 * @param rows the numbers; NaN where a cell is missing or a word
 * @param words the cells of the columns that are kept as text
 */
public record SampleTable(
    Path file, TableShape shape, List<double[]> rows, Map<Integer, List<String>> words) {

  /**
   * Reads the table, with a column for each channel. The columns in {@code keep} stay text even if
   * they are numbers.
   */
  public static SampleTable read(Path file, TableShape shape, IntStream keep) {
    Optional<StackedChannels> stacked = StackedChannels.of(file, shape);
    return stacked.isEmpty()
        ? asWritten(file, shape, keep)
        : stacked
            .get()
            .unstacked(
                asWritten(
                    file, shape, IntStream.concat(keep, IntStream.of(stacked.get().channel()))));
  }

  private static SampleTable asWritten(Path file, TableShape shape, IntStream keep) {
    Map<Integer, List<String>> words = new TreeMap<>();
    IntStream.concat(
            keep, shape.text().stream().mapToInt(Integer::intValue).filter(column -> column == 0))
        .filter(column -> column >= 0)
        .forEach(column -> words.put(column, new ArrayList<>()));
    RowParser parser = new RowParser(file, shape, words);
    try {
      TextRows.scan(file, shape.separator(), parser::addPlain, parser::add);
    } catch (OutOfMemoryError e) {
      parser.rows.clear();
      throw new BadInputException(
          file,
          "the table does not fit in memory",
          "raise the heap with TOPOFM_JAVA_OPTS=-Xmx16g, or export it as EDF");
    }
    parser.finish();
    return new SampleTable(file, shape, parser.rows, words);
  }

  /** The events of some columns of a table with a row a sample. It reads the file again. */
  public static Events events(Path file, TableShape shape, int[] columns, double rate) {
    if (columns.length == 0) {
      return Events.NONE;
    }
    Map<Integer, List<String>> words = read(file, shape, IntStream.of(columns)).words;
    BiFunction<Integer, String, Events> of =
        (column, prefix) ->
            new Codes(
                    requireNonNull(words.get(column))::get,
                    requireNonNull(words.get(column)).size(),
                    rate)
                .ofColumn(shape.names().get(column), prefix);
    List<Integer> giving =
        IntStream.of(columns)
            .boxed()
            .filter(column -> columns.length == 1 || !of.apply(column, "").all().isEmpty())
            .toList();
    // Beside another such column, one of classes lends its heading to its values.
    return giving.stream()
        .map(column -> of.apply(column, giving.size() > 1 ? shape.names().get(column) + "/" : ""))
        .reduce(Events.NONE, Events::plus);
  }

  /** The first rows of a table that has a column for each channel; empty for any other. */
  public static Optional<SampleTable> head(Path file, TableShape shape, int count) {
    if (StackedChannels.of(file, shape).isPresent()) {
      return Optional.empty();
    }
    RowParser parser = new RowParser(file, shape, Map.of());
    TextRows.scan(file, shape.separator(), line -> parser.add(line) && parser.rows.size() < count);
    return Optional.of(new SampleTable(file, shape, parser.rows, Map.of()))
        .filter(head -> head.rows.size() == count);
  }

  /** Whether there is a subject column, and it names several. */
  public boolean holdsCohort(int subject) {
    return subject >= 0 && !numbersRows(subject) && distinct(subject) > 1;
  }

  /** Whether a column such as {@code id} only numbers the rows. */
  public boolean numbersRows(int column) {
    return 2 * distinct(column) > rows.size();
  }

  private long distinct(int column) {
    return requireNonNull(words.get(column)).stream().distinct().count();
  }

  /** The same table with some of its rows. */
  public SampleTable withRows(List<double[]> some) {
    return new SampleTable(file, shape, some, words);
  }
}
