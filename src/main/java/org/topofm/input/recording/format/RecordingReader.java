package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Unpacked;
import org.topofm.input.montage.Placement;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Clock;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Sidecars;

/** The one {@code read} for every format. */
public final class RecordingReader {
  private static final List<Format> FORMATS =
      List.of(
          new MatFormat(),
          new EdfFormat(),
          new BrainVisionFormat(),
          new FifFormat(),
          new GdfFormat(),
          new NpyFormat(),
          new TextFormat());

  /** The header that goes with each kind of companion file. */
  private static final Map<String, String> HEADERS =
      Map.of("eeg", "vhdr", "vmrk", "vhdr", "dat", "vhdr", "fdt", "set", "info", "easy");

  private RecordingReader() {}

  /** Opens a recording. The content picks the format, and the name where the content does not. */
  public static Recording read(Path file, ReadOptions options) {
    return read(file, options, new EventFiles());
  }

  /**
   * The same for one of many recordings, which share the search for the files {@code beside} them.
   */
  public static Recording read(Path file, ReadOptions options, EventFiles beside) {
    return read(file, file, options, beside);
  }

  /** {@code given} is where the file lay before it was unpacked. */
  private static Recording read(Path file, Path given, ReadOptions options, EventFiles beside) {
    try {
      if (options.orientation() == Orientation.FILES && Files.isDirectory(file)) {
        return finish(file, ChannelFiles.read(file, options), options);
      }
      if (Text.extension(file).equals("gz")) {
        return read(Unpacked.of(file), given, options, beside);
      }
      Optional<Path> header = headerOf(file);
      if (header.isPresent()) {
        return read(header.get(), options, beside);
      }
      Format format = readable(file);
      RawRecording raw = format.read(file, options);
      raw.setup.putIfAbsent("file format", format.extensions().get(0));
      Events listed =
          options.sidecars().equals(Sidecars.NONE) ? EventFiles.ofTable(given) : Events.NONE;
      raw.notes.addAll(listed.notes());
      if (!listed.all().isEmpty()) {
        raw.notes.add(
            "The table of events beside a recording takes the place of the recording's own.");
      }
      return finish(
          file,
          raw,
          listed.all().isEmpty()
              ? options
              : options.plus(List.of(), Placement.NONE, Sidecars.of(List.of(), listed.all())),
          () -> raw.kind == Clock.Kind.TRIALS ? Events.NONE : beside.read(given, raw));
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /** Opens an NPY that is known to hold trials x channels x samples, and nothing else. */
  public static Recording ofTrials(Path file, ReadOptions options) {
    try {
      MatContent content = NpyFormat.variables(file);
      content.add("axes", TrialAxes.USUAL.text());
      return finish(file, new NamedArrays(file, content, options).recording(), options);
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  private static Format readable(Path file) {
    Optional<BadInputException> foreign = ForeignFormats.refusal(file);
    if (foreign.isPresent()) {
      throw foreign.get();
    }
    BadInputException.requireFile(file);
    return format(file)
        .orElseThrow(
            () ->
                new BadInputException(
                    file,
                    "not a format that topofm reads",
                    "give one of " + String.join(", ", extensions())));
  }

  /** The header beside a data or marker file, through which that file is read. */
  public static Optional<Path> headerOf(Path file) {
    return Optional.ofNullable(HEADERS.get(Text.extension(file)))
        .map(extension -> file.resolveSibling(Text.stem(file) + "." + extension))
        .filter(Files::exists);
  }

  /** Whether a file is part of a recording that another file opens. */
  public static boolean isCompanion(Path file) {
    return headerOf(file).isPresent() || FifFormat.continues(file);
  }

  /** Whether a file is of a recording's format and holds no signal, as a hypnogram does. */
  public static boolean holdsNoSignal(Path file) {
    // Other programs call their files .rec too.
    boolean foreign =
        Text.extension(file).equals("rec")
            && file.toFile().length() > 0
            && !new EdfFormat().recognises(Binary.head(file, 1024));
    return foreign || EdfFormat.annotationsOnly(file) || FifFormat.holdsNoSignal(file);
  }

  /** Whether a file's name makes it a text table. */
  public static boolean isText(Path file) {
    return new TextFormat().extensions().contains(extension(file));
  }

  /** Whether a file's name says that opening it reads all its samples into memory. */
  public static boolean isParsedWhole(Path file) {
    return isText(file) || extension(file).equals("mat");
  }

  /** Whether a file's name allows that it holds an array of trials. */
  public static boolean mayHoldTrials(Path file) {
    return List.of("npy", "npz", "mat").contains(extension(file));
  }

  /** Whether a file can be one channel of a recording that is a folder. */
  public static boolean isChannelFile(Path file) {
    return isText(file)
        && Files.isRegularFile(file)
        && !String.valueOf(file.getFileName()).matches("(?i)[.~].*|(read[_ -]?me|notes?)\\..*");
  }

  /** Whether a file is a text table, which may also be a manifest or a whole cohort. */
  public static boolean isTable(Path file) {
    return Files.isRegularFile(file)
        && !HEADERS.containsKey(Text.extension(file))
        && ForeignFormats.refusal(file).isEmpty()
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
    return Text.stem(unzipped(file));
  }

  /** A file's extension before any .gz. */
  public static String extension(Path file) {
    return Text.extension(unzipped(file));
  }

  private static Path unzipped(Path file) {
    return Text.extension(file).equals("gz") ? file.resolveSibling(Text.stem(file)) : file;
  }

  /** The extensions of recordings inside a folder. */
  public static List<String> extensions() {
    return FORMATS.stream().flatMap(format -> format.extensions().stream()).toList();
  }

  public static Recording finish(Path file, RawRecording raw, ReadOptions options) {
    return finish(file, raw, options, () -> Events.NONE);
  }

  private static Recording finish(
      Path file, RawRecording raw, ReadOptions options, Supplier<Events> beside) {
    double rate = raw.rate != 0 ? raw.rate : options.rate();
    if (rate == 0) {
      throw RawRecording.noRate(file, !raw.labels.isEmpty(), raw.channels);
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
    if (raw.labels.isEmpty()
        && raw.kind == Clock.Kind.CONTINUOUS
        && options.orientation() == Orientation.AUTO
        && raw.length <= RawRecording.MOST_CHANNELS
        && options.channels().isEmpty()) {
      raw.notes.add(
          Guess.unconfirmed(
                  "The shorter side of a matrix without names is taken for its channels",
                  "both sides are short enough to be",
                  "--channels-in")
              .remark());
    }
    raw.rate = rate;
    options.sidecars().applyTo(raw);
    if (!raw.triggersKnown) {
      Triggers.add(raw, Triggers.among(raw.labels));
    }
    if (raw.kind != Clock.Kind.CONTINUOUS) {
      raw.setup.putAll(Events.of(raw.events).sharedFacts());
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
        Map.copyOf(raw.setup),
        raw.inMicrovolts,
        raw.clock(),
        () ->
            options.sidecars().events().isEmpty()
                ? own(raw).correctedBy(beside.get())
                : Events.of(options.sidecars().events()));
  }

  private static Events own(RawRecording raw) {
    return raw.coded.stream()
        .map(codes -> codes.get().map(raw.clock()::timed))
        .reduce(Events.of(raw.events).withOwnFacts(), Events::plus);
  }
}
