package org.topofm.input.recording.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.TextFiles;
import org.topofm.core.math.Indices;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.SampleTable;
import org.topofm.input.recording.table.TableShape;
import org.topofm.input.recording.table.TextRows;
import org.topofm.input.recording.table.TimeColumn;

/** CSV, TSV and plain text tables, with channels in columns or in rows. */
public final class TextFormat implements Format {
  private static final Pattern UNIT =
      Pattern.compile("(.+?)\\s*(?:[(\\[]\\s*([^)\\]]+?)\\s*[)\\]]|[_/ ]([u\u00b5\u03bcmn]V))");

  /** A row or column of numbers, and its name if it has one. */
  private record Track(String name, IntToDoubleFunction value, boolean words) {}

  @Override
  public List<String> extensions() {
    return List.of("csv", "tsv", "txt", "asc", "eea", "easy");
  }

  @Override
  public boolean recognises(byte[] head) {
    return false;
  }

  /** Whether a file's first bytes could be text. */
  static boolean plausible(byte[] head) {
    return new String(head, TextFiles.charset(head))
        .chars()
        .noneMatch(c -> c < ' ' && !Character.isWhitespace(c) && c != 0x1A);
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    if (!plausible(Binary.head(file, 1024))) {
      throw new BadInputException(
          file,
          "it is not text",
          "export the table again as CSV; a spreadsheet must be saved as CSV first");
    }
    TableShape shape = TableShape.of(file, options);
    Optional<RawRecording> ofDevice = DeviceText.read(file, shape, options);
    if (ofDevice.isPresent()) {
      return ofDevice.get();
    }
    boolean blocks =
        options.orientation() == Orientation.BLOCKS || Text.extension(file).equals("eea");
    if (!blocks) {
      requireRate(file, shape, options);
    }
    int subject = HeadedTable.column(shape.names(), ColumnNames.SUBJECT);
    SampleTable table = SampleTable.read(file, shape, IntStream.of(subject));
    if (table.holdsCohort(subject)) {
      throw new BadInputException(
          file,
          "this table holds several subjects",
          "give the table itself as DATA, not its folder");
    }
    RawRecording raw = blocks ? ChannelBlocks.of(table, options) : recording(table, options);

    raw.coded.add(() -> SampleTable.events(file, shape, mayHoldEvents(shape.names()), raw.rate));
    raw.triggersKnown =
        Arrays.stream(Triggers.among(raw.labels))
            .allMatch(c -> ColumnNames.event(raw.labels.get(c)));
    return raw;
  }

  /** Refuses a long table that gives no rate, before all of it is read. */
  private static void requireRate(Path file, TableShape shape, ReadOptions options) {
    if (options.rate() == 0
        && shape.rate() == 0
        && shape.text().isEmpty()
        && options.orientation() != Orientation.ROWS
        && shape.width() <= RawRecording.MOST_CHANNELS
        && shape.names().stream().noneMatch(name -> TimeColumn.named(name) || name.isEmpty())) {
      SampleTable.head(file, shape, 2 * RawRecording.MOST_CHANNELS)
          .map(head -> recording(head, options))
          .filter(head -> head.rate == 0)
          .ifPresent(
              head -> {
                throw RawRecording.noRate(file, !head.labels.isEmpty(), head.channels);
              });
    }
  }

  /**
   * The columns that are named as markers or classes are, or that stand among electrodes and name
   * no sensor.
   */
  private static int[] mayHoldEvents(List<String> names) {
    long electrodes = names.stream().filter(name -> Electrodes.resolve(name).isPresent()).count();
    return Indices.where(
        names.size(),
        c -> {
          String name = names.get(c);
          return ColumnNames.event(name)
              || ColumnNames.state(name)
              || (2 * electrodes > names.size()
                  && Electrodes.resolve(name).isEmpty()
                  && !ColumnNames.bookkeeping(name)
                  && !Electrodes.auxiliary(name)
                  && !UNIT.matcher(name).matches()
                  && !Electrodes.earOrMastoid(name));
        });
  }

  public static RawRecording recording(SampleTable table, ReadOptions options) {
    boolean inRows = inRows(table, options);
    int length =
        inRows
            ? table.shape().width() - (table.shape().text().contains(0) ? 1 : 0)
            : table.rows().size();
    List<Track> tracks = tracks(table, inRows, length);
    boolean named = tracks.stream().anyMatch(track -> !track.name().isEmpty());
    Function<Track, double[]> values =
        track -> IntStream.range(0, length).mapToDouble(track.value()).toArray();
    Track first = tracks.get(0);
    boolean firstIsTime =
        named
            ? first.name().isEmpty() && !first.words()
            : tracks.size() > 1
                && tracks.size() != options.channels().size()
                && TimeColumn.even(values.apply(first));
    Optional<Track> time =
        tracks.stream()
            .filter(track -> TimeColumn.named(track.name()))
            .findFirst()
            .or(() -> firstIsTime ? Optional.of(first) : Optional.empty());
    List<Track> signals =
        tracks.stream()
            .filter(
                track ->
                    !track.words()
                        && (named
                            ? !ColumnNames.bookkeeping(track.name())
                            : !time.equals(Optional.of(track))))
            .toList();
    List<Matcher> units = signals.stream().map(track -> UNIT.matcher(track.name())).toList();
    double[] scales = units.stream().mapToDouble(TextFormat::microvolts).toArray();
    RawRecording raw =
        new RawRecording(
            table.file(),
            signals.size(),
            length,
            Samples.of(
                (c, t) ->
                    (scales[c] > 0 ? scales[c] : 1) * signals.get(c).value().applyAsDouble(t)));
    raw.inMicrovolts = Arrays.stream(scales).allMatch(scale -> scale > 0);
    if (named) {
      raw.labels =
          IntStream.range(0, scales.length)
              .mapToObj(c -> scales[c] > 0 ? units.get(c).group(1) : signals.get(c).name())
              .toList();
    } else if (raw.channels == 19
        && Text.extension(table.file()).equals("txt")
        && options.channels().isEmpty()) {
      raw.labels = Electrodes.CLINICAL_19;
      raw.notes.add(
          Guess.unconfirmed(
                  "A text file of 19 unnamed columns is read as a NeuroGuide export ("
                      + String.join(" ", raw.labels)
                      + ")",
                  "nothing but their number shows it",
                  "--channels")
              .remark());
    }
    List<String> others =
        tracks.stream()
            .filter(track -> !signals.contains(track) && !time.equals(Optional.of(track)))
            .map(Track::name)
            .filter(name -> !name.isEmpty())
            .toList();
    if (!others.isEmpty()) {
      raw.notes.add("Columns that are no signal are left out: " + Text.some(others) + ".");
    }
    raw.rate = options.rate() > 0 ? options.rate() : table.shape().rate();
    time.ifPresent(
        track -> applyTime(table.file(), raw, track.name(), values.apply(track), options.rate()));
    return raw;
  }

  /** Microvolts in the unit that a column's name ends in; 0 if it has none. */
  private static double microvolts(Matcher unit) {
    String name = unit.matches() ? unit.group(unit.group(2) != null ? 2 : 3) : "";
    return RawRecording.microvolts(name).orElse(0);
  }

  private static void applyTime(
      Path file, RawRecording raw, String name, double[] times, double given) {
    TimeColumn time = TimeColumn.of(name, times);
    double stated = raw.rate;
    if (stated == 0 && time.rate() == 0 && !name.isEmpty()) {
      throw new BadInputException(
          file,
          "the column '" + name + "' gives no rate: its unit is in doubt, or it does not rise",
          "pass --rate HZ, or name it like 'time (ms)'");
    }
    if (stated > 0 && time.rate() > 0 && Math.abs(time.rate() / stated - 1) > 0.01) {
      String conflict = "time column suggests " + Text.number(time.rate()) + " Hz";
      if (given == 0) {
        throw new BadInputException(
            file,
            "it states " + Text.number(stated) + " Hz, but its " + conflict,
            "pass the right one with --rate");
      }
      raw.notes.add(
          Remarks.warning(
              "The " + conflict + "; the stated " + Text.number(stated) + " Hz is used."));
    }
    raw.rate = stated > 0 ? stated : time.rate();
    time.pauses().forEach(raw::pause);
  }

  private static boolean inRows(SampleTable table, ReadOptions options) {
    if (options.orientation() == Orientation.ROWS || options.orientation() == Orientation.COLUMNS) {
      return options.orientation() == Orientation.ROWS;
    }
    if (table.shape().names().stream().anyMatch(name -> Electrodes.resolve(name).isPresent())) {
      return false;
    }
    List<String> first =
        table.shape().text().contains(0) ? table.words().getOrDefault(0, List.of()) : List.of();
    if (first.size() <= RawRecording.MOST_CHANNELS
        && first.stream().distinct().filter(name -> Electrodes.resolve(name).isPresent()).count()
            > 1) {
      return true;
    }
    // A header names columns, unless it says itself that the first column holds channels.
    List<String> names = table.shape().names();
    boolean open =
        names.isEmpty()
            || (!first.isEmpty()
                && TextRows.key(names.get(0))
                    .matches("|ch(an(nel)?)?s?(name)?|electrodes?|labels?|names?"));
    return open
        && RawRecording.channelsInRows(
            table.file(), table.rows().size(), table.shape().width(), options);
  }

  private static List<Track> tracks(SampleTable table, boolean inRows, int length) {
    TableShape shape = table.shape();
    int count = inRows ? table.rows().size() : shape.width();
    // A time and a few other columns may come on top of the channels.
    RawRecording.checkSize(table.file(), Math.max(Math.min(count, 1), count - 16), length);
    int skip = shape.width() - length;
    List<Track> tracks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int at = i;
      if (inRows) {
        String name = skip > 0 ? requireNonNull(table.words().get(0)).get(i) : "";
        tracks.add(new Track(name, t -> table.rows().get(at)[skip + t], false));
      } else {
        String name = i < shape.names().size() ? shape.names().get(i) : "";
        boolean words = shape.text().contains(i) || table.words().containsKey(i);
        tracks.add(new Track(name, t -> table.rows().get(t)[at], words));
      }
    }
    return tracks;
  }
}
