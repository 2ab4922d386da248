package org.topofm.recording.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.recording.Channel;
import org.topofm.recording.Header;
import org.topofm.recording.RawRecording;
import org.topofm.recording.ReadOptions;
import org.topofm.recording.Recording;

/** The one {@code read} for every format. */
public final class RecordingReader {
  private static final List<Format> FORMATS =
      List.of(
          new MatFormat(),
          new EdfFormat(),
          new BrainVisionFormat(),
          new NpyFormat(),
          new TextFormat());

  /** The header that goes with each kind of companion file. */
  private static final Map<String, String> HEADERS =
      Map.of("eeg", "vhdr", "vmrk", "vhdr", "dat", "vhdr", "fdt", "set");

  private RecordingReader() {}

  /** Opens a recording. The content picks the format, and the name where the content does not. */
  public static Recording read(Path file, ReadOptions options) {
    BadInputException.requireFile(file);
    Path header = file.resolveSibling(Text.stem(file) + "." + HEADERS.get(Text.extension(file)));
    if (Files.exists(header)) {
      return read(header, options);
    }
    Format format =
        format(file)
            .orElseThrow(
                () ->
                    new BadInputException(
                        file,
                        "not a format that topofm reads",
                        "give one of " + String.join(", ", extensions())));
    try {
      RawRecording raw = format.read(file, options);
      raw.setup.putIfAbsent("file format", format.extensions().get(0));
      return finish(file, raw, options);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /** Whether a file is a text table, which may also be a manifest or a whole cohort. */
  public static boolean isTable(Path file) {
    return !HEADERS.containsKey(Text.extension(file))
        && format(file).orElse(null) instanceof TextFormat
        && TextFormat.plausible(Binary.head(file, 1024));
  }

  private static Optional<Format> format(Path file) {
    byte[] head = Binary.head(file, 1024);
    return FORMATS.stream()
        .filter(each -> each.recognises(head))
        .findFirst()
        .or(
            () ->
                FORMATS.stream()
                    .filter(each -> each.extensions().contains(Text.extension(file)))
                    .findFirst())
        .or(
            () ->
                FORMATS.stream()
                    .filter(each -> each instanceof TextFormat && TextFormat.plausible(head))
                    .findFirst());
  }

  /** A file's name without its extension, and without .gz. */
  public static String stem(Path file) {
    return Text.stem(Path.of(String.valueOf(file.getFileName()).replaceFirst("(?i)\\.gz$", "")));
  }

  /** The extensions of recordings inside a folder. */
  public static List<String> extensions() {
    return FORMATS.stream().flatMap(format -> format.extensions().stream()).toList();
  }

  public static Recording finish(Path file, RawRecording raw, ReadOptions options) {
    double rate = raw.rate != 0 ? raw.rate : options.rate();
    if (rate == 0) {
      throw new BadInputException(
          file,
          "the file gives no sampling rate",
          "pass --rate HZ"
              + (raw.labels.isEmpty()
                  ? " and --channels with its " + raw.channels + " names in order"
                  : ""));
    }
    if (!(rate >= 1e-3 && rate <= 1e6)) {
      throw new BadInputException(
          file,
          "a sampling rate of " + rate + " Hz is not plausible",
          "correct the file's header, or --rate");
    }
    if (options.rate() > 0 && Math.abs(options.rate() / rate - 1) > 1e-4) {
      raw.notes.add(
          "The file's own rate of "
              + Text.number(rate)
              + " Hz is used, not --rate; --resample changes a rate.");
    }
    ChannelNaming naming = new ChannelNaming(file, raw, options.naming());
    List<Channel> channels = naming.channels();
    return new Recording(
        new Header(
            rate,
            channels,
            raw.length,
            List.copyOf(raw.breaks),
            List.copyOf(raw.badSpans),
            naming.positions(channels)),
        raw.samples,
        List.copyOf(raw.notes),
        Map.copyOf(raw.setup));
  }
}
