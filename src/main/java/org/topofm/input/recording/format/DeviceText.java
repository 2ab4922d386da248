package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.core.io.TextFiles;
import org.topofm.core.math.Indices;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.NumberStyle;
import org.topofm.input.recording.table.SampleTable;
import org.topofm.input.recording.table.TableShape;
import org.topofm.input.recording.table.TextRows;
import org.topofm.input.recording.table.TimeColumn;

/** Reads a text table by what {@link TextDevices} says of the device that wrote it. */
final class DeviceText {
  private DeviceText() {}

  /** The recording, if a known device wrote the file. */
  static Optional<RawRecording> read(Path file, TableShape shape, ReadOptions options)
      throws IOException {
    if (shape.width() > 2 * RawRecording.MOST_CHANNELS) {
      return Optional.empty();
    }
    String description = spaced(description(file, shape));
    Predicate<String> matches = sign -> Pattern.compile(sign).matcher(description).find();
    Optional<TextDevice> device =
        TextDevices.ALL.stream().filter(each -> matches.test(each.sign())).findFirst();
    if (device.isEmpty()
        && options.channels().isEmpty()
        && matches.test(TextDevices.UNKNOWN_BOARD)) {
      throw new BadInputException(
          file,
          "it looks like BrainFlow's, but no board that topofm knows has "
              + shape.width()
              + " columns",
          "add a header row that names the EEG columns and the timestamp, or name every column with"
              + " --channels and leave the others out with --exclude");
    }
    return device.map(each -> read(file, shape, each, description, options));
  }

  private static String spaced(String text) {
    return text.replace('\u00a0', ' ');
  }

  /**
   * The text that devices are known by: the name, the lines on top, the .info and the first row.
   */
  static String description(Path file, TableShape shape) throws IOException {
    Optional<Path> info =
        Text.extension(file).equals("easy")
            ? FlatSamples.findCompanion(file, "", "info")
            : Optional.empty();
    String first =
        TextRows.head(file, shape.separator(), 100).stream()
            .filter(line -> line.number() == shape.firstLine())
            .map(line -> String.join(",", line.cells().subList(0, line.filled())))
            .findFirst()
            .orElse("");
    return String.join(
        "\n",
        "file:" + file.getFileName(),
        shape.title(),
        info.map(TextFiles::read).orElse(""),
        "first row:" + first,
        "header:" + String.join(",", shape.names()));
  }

  private static RawRecording read(
      Path file, TableShape shape, TextDevice device, String description, ReadOptions options) {
    List<String> names =
        new ArrayList<>(device.columns().of(description, shape.names(), shape.width()));
    names.replaceAll(DeviceText::spaced);
    Pattern eeg = Pattern.compile(device.eeg());
    int[] columns = Indices.where(names.size(), c -> eeg.matcher(names.get(c)).matches());
    int[] time =
        Indices.where(
            names.size(), c -> !device.time().isEmpty() && names.get(c).matches(device.time()));
    List<String> labels =
        Arrays.stream(columns).mapToObj(c -> eeg.matcher(names.get(c)).replaceFirst("$1")).toList();
    // Under these names the table's reader takes anything in the other columns, or nothing.
    List<String> plain =
        IntStream.range(0, names.size())
            .mapToObj(c -> Arrays.binarySearch(columns, c) >= 0 ? "signal" : "marker")
            .toList();
    RawRecording.checkSize(file, columns.length, 1);
    List<double[]> rows = SampleTable.read(file, shape.named(plain, 0), IntStream.empty()).rows();
    RawRecording raw =
        new RawRecording(
            file,
            columns.length,
            rows.size(),
            Samples.of((c, t) -> device.microvolts() * rows.get(t)[columns[c]]));
    raw.labels = labels;
    int[] markers = Indices.where(names.size(), c -> ColumnNames.event(names.get(c)));
    raw.coded.add(() -> SampleTable.events(file, shape.named(plain, 0), markers, raw.rate));
    raw.onlyEeg = labels.stream().allMatch(label -> label.startsWith("EXG Channel"));
    raw.setup.put(RawRecording.EQUIPMENT, device.name());
    raw.notes.add(
        Guess.confirmed(
                "Read as a file of " + device.name() + ", of which only the EEG columns are taken",
                "its first lines are that device's",
                "a table with a header of its own")
            .remark());
    TimeColumn stamps =
        time.length == 0
            ? TimeColumn.NONE
            : TimeColumn.of(
                names.get(time[0]), rows.stream().mapToDouble(row -> row[time[0]]).toArray());
    stamps.pauses().forEach(raw::pause);
    Matcher stated = Pattern.compile(device.stated()).matcher(description);
    raw.rate =
        stated.find()
            ? NumberStyle.EITHER.parse(stated.group(1)).orElse(0)
            : options.rate() > 0 ? options.rate() : rate(file, device, stamps.rate());
    return raw;
  }

  /**
   * A device's crystal is better than its host's stamps, so stamps near its rate mean that rate.
   */
  private static double rate(Path file, TextDevice device, double measured) {
    if (device.nominal() > 0
        && !(measured > device.nominal() / 4 && measured < device.nominal() * 10)) {
      throw new BadInputException(
          file,
          "its stamps do not show the "
              + Text.number(device.nominal())
              + " samples a second that "
              + device.name()
              + " records",
          "record every sample (in Mind Monitor, set the interval to Constant), or pass --rate HZ");
    }
    return Math.abs(measured / device.nominal() - 1) < 0.02 ? device.nominal() : measured;
  }
}
