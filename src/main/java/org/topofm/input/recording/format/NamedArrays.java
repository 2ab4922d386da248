package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.Names;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.Clock;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Span;
import org.topofm.input.recording.table.Codes;
import org.topofm.input.recording.table.ColumnNames;

/**
 * Finds the signal among the variables of a MAT or NumPy file: one matrix, or an array of trials.
 * Its rate, names and events lie beside it.
 */
record NamedArrays(Path file, MatContent content, ReadOptions options) {
  private static final Set<String> RATE_NAMES =
      Set.of(
          "fs",
          "srate",
          "sfreq",
          "fsample",
          "rate",
          "sr",
          "samplerate",
          "samplingrate",
          "samplingfrequency",
          "samplingfreq");
  private static final Set<String> LABEL_NAMES =
      Set.of(
          "channels",
          "label",
          "labels",
          "chnames",
          "channames",
          "channelnames",
          "channellabels",
          "chanlabels",
          "electrodes",
          "clab");
  private static final Set<String> SIGNAL_NAMES =
      Set.of("data", "eeg", "eegdata", "signal", "signals", "x", "trial", "trials", "epochs");

  /**
   * The variables of a matrix's events: their samples, counted from 1, and their classes. Those of
   * the BCI competitions, and of BNCI Horizon.
   */
  private static final List<List<String>> MARKERS =
      List.of(List.of("mrk.pos", "mrk.y"), List.of("trial", "y"));

  /** As in SEED, this many numbered matrices are the trials of one recording. */
  private static final int SERIES = 3;

  /** Whether a variable's name is one of those of a list of channels. */
  static boolean namesChannels(String name) {
    return LABEL_NAMES.contains(leaf(name));
  }

  RawRecording recording() throws IOException {
    List<String> notes = new ArrayList<>();
    List<String> names = signal(notes);
    String name = names.get(0);
    List<Block> blocks = names.stream().flatMap(each -> content.numbers(each).stream()).toList();
    double rate =
        content.numberNames().stream()
            .filter(each -> RATE_NAMES.contains(leaf(each)))
            .sorted(Comparator.comparingInt(each -> distance(name, each)))
            .flatMapToDouble(each -> content.scalar(each).stream())
            .findFirst()
            .orElse(0);
    RawRecording raw =
        blocks.size() > 1 || blocks.get(0).shape().length > 2
            ? trials(name, blocks, rate, notes)
            : matrix(name, blocks.get(0).in(2), rate);
    raw.notes.addAll(notes);
    return raw;
  }

  private RawRecording matrix(String name, Block matrix, double rate) {
    int[] sides = matrix.shape();
    List<String> labels = labels(sides, 0);
    boolean inRows = RawRecording.channelsInRows(file, sides[0], sides[1], options.with(0, labels));
    RawRecording raw =
        new RawRecording(file, sides[inRows ? 0 : 1], sides[inRows ? 1 : 0], matrix.signal(inRows));
    raw.labels = labels.size() == raw.channels ? labels : List.of();
    raw.rate = rate;

    for (String other : content.numberNames()) {
      Block column = content.numbers(other).get(0);
      if (column.size() == raw.length
          && !other.equals(name)
          && (ColumnNames.event(leaf(other)) || ColumnNames.state(leaf(other)))) {
        raw.coded.add(
            () -> {
              double[] values = column.all();
              return new Codes(t -> TrialColumns.cell(values[t]), raw.length, raw.rate)
                  .ofColumn(leaf(other), "");
            });
      }
    }
    String struct = name.replaceFirst("\\.?[^.]*$", "");
    for (List<String> pair : MARKERS) {
      List<List<Block>> found =
          pair.stream().map(field -> content.numbers(MatContent.child(struct, field))).toList();
      if (found.stream().allMatch(each -> each.size() == 1)
          && !pair.contains(name)
          && found.get(1).get(0).size() != raw.length) {
        raw.coded.add(() -> markers(found.get(0).get(0).all(), found.get(1).get(0), raw.rate));
      }
    }
    return raw;
  }

  /** A class is a number or, among several rows, the one that holds a 1. */
  private static Events markers(double[] samples, Block classes, double rate) {
    double[] codes = classes.all();
    int rows = codes.length / Math.max(1, samples.length);
    IntToDoubleFunction code =
        e ->
            rows == 1
                ? codes[e]
                : IntStream.range(0, rows)
                    .filter(r -> codes[e * rows + r] == 1)
                    .mapToDouble(r -> r + 1)
                    .findFirst()
                    .orElse(Double.NaN);
    return Events.of(
        IntStream.range(0, rows * samples.length == codes.length ? samples.length : 0)
            .filter(e -> Double.isFinite(samples[e]))
            .mapToObj(
                e ->
                    new Event(
                        Double.isNaN(code.applyAsDouble(e))
                            ? Event.UNNAMED
                            : Text.number(code.applyAsDouble(e)),
                        (samples[e] - 1) / rate,
                        0))
            .toList());
  }

  private RawRecording trials(String name, List<Block> blocks, double rate, List<String> notes)
      throws IOException {
    TrialColumns columns = new TrialColumns(file, content, name, notes);
    Block first = blocks.get(0).in(blocks.size() > 1 ? 2 : 3);
    int[] sides = first.shape();
    if (sides.length > (blocks.size() > 1 ? 2 : 3) || first.size() == 0) {
      throw new BadInputException(
          file,
          "'" + name + "' has the shape " + Arrays.toString(sides),
          "save trials x channels x samples, with a subject for each trial if there are several");
    }
    int count = blocks.size() > 1 ? blocks.size() : columns.count(sides);
    List<String> labels = labels(sides, count);
    TrialStack stack;
    if (blocks.size() > 1) {
      stack =
          TrialStack.of(
              file,
              blocks,
              RawRecording.channelsInRows(file, sides[0], sides[1], options.with(0, labels)));
      notes.add("Each matrix is read as a trial, and is filtered alone.");
    } else {
      RawRecording.checkSize(file, 1, first.size() / Arrays.stream(sides).min().orElseThrow());
      List<String> stated = content.texts("axes");
      stack =
          (stated.isEmpty()
                  ? TrialAxes.of(
                      file,
                      first,
                      count,
                      (labels.isEmpty() ? options.channels() : labels).size(),
                      options.orientation(),
                      notes)
                  : TrialAxes.stated(file, stated.get(0), notes))
              .stack(first);
    }
    RawRecording raw = stack.recording(file);
    raw.labels = labels.size() == raw.channels ? labels : List.of();
    raw.rate = rate != 0 ? rate : options.rate();
    if (!(raw.rate > 0)) {
      throw RawRecording.noRate(file, !raw.labels.isEmpty(), raw.channels);
    }
    raw.kind = Clock.Kind.TRIALS;
    raw.triggersKnown = true;
    Iterator<Map<String, String>> rows = columns.rows(stack.lengths().length).iterator();
    double zero = Math.rint(-content.scalar("tmin").orElse(0) * raw.rate);
    for (Span span : stack.spans()) {
      Map<String, String> facts = rows.next();
      String label = Objects.requireNonNullElse(facts.remove(""), Event.UNNAMED);
      raw.epoch(span, zero, Double.NaN, label, facts);
    }
    if (raw.events.stream().anyMatch(event -> event.name().isEmpty())) {
      notes.add(Remarks.warning(file + ": trials that have no class are left out."));
    }
    return raw;
  }

  /**
   * The channels' names: a list as long as one of the sides. Among {@code trials}, one called
   * labels has to name electrodes.
   */
  private List<String> labels(int[] sides, int trials) {
    return content.textNames().stream()
        .filter(NamedArrays::namesChannels)
        .filter(
            name ->
                trials == 0
                    || !leaf(name).startsWith("label")
                    || content.texts(name).stream()
                        .anyMatch(text -> Electrodes.resolve(text).isPresent()))
        .map(content::texts)
        .filter(each -> ArrayUtils.contains(sides, each.size()))
        .findFirst()
        .orElse(List.of());
  }

  /** The variable that holds the signal, or the numbered ones that each hold a trial. */
  private List<String> signal(List<String> notes) {
    ToLongFunction<String> size =
        name -> content.numbers(name).stream().mapToLong(Block::size).sum();
    List<String> arrays =
        content.numberNames().stream()
            .filter(name -> content.numbers(name).get(0).size() > 1)
            .toList();
    if (!options.variable().isEmpty()) {
      return List.of(Names.require(file, "variable", options.variable(), arrays));
    }
    List<String> candidates =
        Groups.preferring(arrays, name -> content.numbers(name).get(0).rank() > 1);
    long largest = candidates.stream().mapToLong(size).max().orElse(0);
    // Small tables, such as events or electrode positions, are no rivals of the signal.
    List<String> large =
        candidates.stream().filter(name -> size.applyAsLong(name) > largest / 20).toList();
    if (large.isEmpty()) {
      throw new BadInputException(
          file,
          "it holds no numeric matrix"
              + (content.pickled.isEmpty() ? "" : ", and its Python objects are never unpickled"),
          "save the signal as samples x channels, or as trials x channels x samples");
    }
    if (large.size() >= SERIES
        && large.stream()
            .allMatch(
                name -> name.matches(".*\\D\\d{1,6}") && content.numbers(name).get(0).rank() == 2)
        && large.stream().map(name -> name.replaceFirst("\\d+$", "")).distinct().count() == 1) {
      notes.add(
          Guess.unconfirmed(
                  "The numbered variables are taken as trials, in the order of their numbers",
                  "only their names say so",
                  "--variable")
              .remark());
      return large.stream()
          .sorted(Comparator.comparingInt(name -> Integer.parseInt(name.replaceFirst(".*\\D", ""))))
          .toList();
    }
    List<String> likely =
        large.size() == 1
            ? large
            : large.stream()
                .filter(
                    name ->
                        SIGNAL_NAMES.contains(leaf(name))
                            || name.equals(Text.stem(file))
                            || (content.numbers(name).get(0).rank() == 3
                                && TrialColumns.labelled(content, name)))
                .toList();
    if (likely.size() != 1) {
      throw new BadInputException(
          file,
          "several variables could be the signal: " + Text.some(large),
          "pass --variable NAME");
    }
    if (large.size() > 1) {
      notes.add(
          Guess.unconfirmed(
                  "Of the variables "
                      + Text.some(large)
                      + ", the signal is taken to be "
                      + likely.get(0),
                  "only its name says so",
                  "--variable")
              .remark());
    }
    return likely;
  }

  /**
   * 0 for a field beside the signal, and more the deeper it lies elsewhere, as in a stale header.
   */
  private static int distance(String signal, String field) {
    boolean beside = field.replaceFirst("[^.]*$", "").equals(signal.replaceFirst("[^.]*$", ""));
    return beside ? 0 : Text.split(field, "\\.").size();
  }

  private static String leaf(String name) {
    return Text.lower(name.substring(name.lastIndexOf('.') + 1)).replace("_", "");
  }
}
