package org.topofm.input.recording.table;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.math.Indices;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.RawRecording;

/**
 * A table with a row for each channel and sample, as MNE-Python's long data frames are.
 *
 * @param channel the column that names each row's channel
 * @param value the column of the signal
 */
record StackedChannels(int channel, int value) {
  private static final Pattern CHANNEL =
      Pattern.compile("(ch|chan|channel|electrode|sensor)(name|label|position)?");
  private static final Pattern VALUE =
      Pattern.compile("(sensor)?(value|amplitude|voltage|signal|eeg)([um\u00b5]?v)?|[u\u00b5]v");
  private static final Pattern CLOCK = Pattern.compile("samples?(index|num(ber)?|no)?");
  private static final String FIX = "export the table with a column for each channel";

  /** The two columns, if a table is of this kind. */
  static Optional<StackedChannels> of(Path file, TableShape shape) {
    List<String> names = shape.names();
    int[] headed =
        Indices.where(names.size(), c -> CHANNEL.matcher(TextRows.key(names.get(c))).matches());
    int[] worded =
        Indices.where(
            names.size(), c -> shape.text().contains(c) && !ColumnNames.bookkeeping(names.get(c)));
    if (headed.length + worded.length == 0
        || names.stream().anyMatch(name -> Electrodes.resolve(name).isPresent())) {
      return Optional.empty();
    }
    List<TextRows.Line> body =
        TextRows.head(file, shape.separator(), 1000).stream()
            .filter(line -> line.number() >= shape.firstLine())
            .toList();
    IntPredicate electrodes =
        c ->
            2 * body.stream().filter(line -> Electrodes.resolve(line.cell(c)).isPresent()).count()
                > body.size();
    OptionalInt channel =
        IntStream.concat(Arrays.stream(worded).filter(electrodes), Arrays.stream(headed))
            .filter(
                c -> 2 * body.stream().map(line -> line.cell(c)).distinct().count() <= body.size())
            .findFirst();
    if (channel.isEmpty()) {
      return Optional.empty();
    }
    int[] numbers =
        Indices.where(
            names.size(),
            c ->
                c != channel.getAsInt()
                    && !shape.text().contains(c)
                    && !ColumnNames.bookkeeping(names.get(c)));
    int[] values =
        Arrays.stream(numbers)
            .filter(c -> numbers.length == 1 || VALUE.matcher(TextRows.key(names.get(c))).matches())
            .toArray();
    if (values.length != 1) {
      throw new BadInputException(
          file,
          "the column '"
              + names.get(channel.getAsInt())
              + "' names each row's channel, but no one column is its value",
          "name that column value, or " + FIX);
    }
    return Optional.of(new StackedChannels(channel.getAsInt(), values[0]));
  }

  /**
   * The table with a column for each channel, after its own. A sample is the n-th row of every
   * channel, among the rows that agree in their other words, such as the subject.
   */
  SampleTable unstacked(SampleTable table) {
    List<String> labels = requireNonNull(table.words().get(channel));
    List<String> channels = labels.stream().distinct().toList();
    RawRecording.checkSize(table.file(), channels.size(), 1);
    TableShape shape = table.shape();
    int[] owners =
        table.words().keySet().stream()
            .mapToInt(c -> c)
            .filter(c -> ColumnNames.bookkeeping(shape.names().get(c)))
            .toArray();
    int[] clocks = Indices.where(shape.width(), c -> isClock(shape.names().get(c)));
    Map<Integer, List<String>> words = new TreeMap<>();
    List<double[]> rows = new ArrayList<>();
    for (List<Integer> owned :
        Groups.inOrder(
                IntStream.range(0, labels.size()).boxed().toList(),
                row ->
                    Arrays.stream(owners)
                        .mapToObj(c -> requireNonNull(table.words().get(c)).get(row))
                        .toList())
            .values()) {
      Map<String, List<Integer>> byChannel = Groups.inOrder(owned, labels::get);
      List<List<Integer>> series =
          channels.stream().map(name -> byChannel.getOrDefault(name, List.of())).toList();
      if (series.stream().map(List::size).distinct().count() > 1) {
        throw new BadInputException(table.file(), "its channels do not all have as many rows", FIX);
      }
      for (int t = 0; t < series.get(0).size(); t++) {
        int sample = t;
        rows.add(
            joined(table, series.stream().mapToInt(each -> each.get(sample)).toArray(), clocks));
        table
            .words()
            .forEach(
                (c, cells) ->
                    words
                        .computeIfAbsent(c, key -> new ArrayList<>())
                        .add(cells.get(series.get(0).get(sample))));
      }
    }
    return new SampleTable(table.file(), widened(shape, channels), rows, words);
  }

  private static boolean isClock(String name) {
    return TimeColumn.named(name) || CLOCK.matcher(TextRows.key(name)).matches();
  }

  /** One sample, from each channel's row. */
  private double[] joined(SampleTable table, int[] ofChannels, int[] clocks) {
    double[] first = table.rows().get(ofChannels[0]);
    double[] sample = Arrays.copyOf(first, first.length + ofChannels.length);
    for (int c = 0; c < ofChannels.length; c++) {
      double[] row = table.rows().get(ofChannels[c]);
      if (Arrays.stream(clocks).anyMatch(clock -> Double.compare(row[clock], first[clock]) != 0)) {
        throw new BadInputException(
            table.file(),
            "its channels' rows are not of the same times in the same order",
            "sort it by time, or " + FIX);
      }
      sample[first.length + c] = row[value];
    }
    return sample;
  }

  /** Of the table's own columns, none but a time stays a number. */
  private static TableShape widened(TableShape shape, List<String> channels) {
    return new TableShape(
        shape.separator(),
        shape.width() + channels.size(),
        Stream.concat(shape.names().stream(), channels.stream()).toList(),
        shape.firstLine(),
        IntStream.range(0, shape.width())
            .filter(c -> !TimeColumn.named(shape.names().get(c)))
            .boxed()
            .collect(Collectors.toSet()),
        shape.style(),
        shape.title(),
        shape.rate());
  }
}
