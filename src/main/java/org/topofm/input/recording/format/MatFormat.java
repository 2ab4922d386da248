package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Names;
import org.topofm.core.Text;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/**
 * MATLAB files: a bare matrix, a matrix beside its rate and names, a struct of those, or an EEGLAB
 * or FieldTrip dataset.
 */
final class MatFormat implements Format {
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
      Set.of("data", "eeg", "eegdata", "signal", "signals", "x", "trial");

  @Override
  public List<String> extensions() {
    return List.of("mat", "set");
  }

  @Override
  public boolean recognises(byte[] head) {
    return new String(head, ISO_8859_1).startsWith("MATLAB ");
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    MatContent content = MatContent.read(file);
    Optional<String> dataset = Eeglab.prefix(content);
    if (dataset.isPresent() && options.variable().isEmpty()) {
      return Eeglab.read(file, content, dataset.get());
    }
    List<String> structs =
        FieldTrip.structs(content).stream()
            .filter(
                struct ->
                    List.of("", struct, MatContent.child(struct, "trial"))
                        .contains(options.variable()))
            .toList();
    if (structs.size() > 1) {
      throw new BadInputException(
          file,
          "several variables could be the signal: " + Text.some(structs),
          "pass --variable NAME");
    }
    if (structs.size() == 1) {
      return FieldTrip.read(file, content, structs.get(0));
    }
    List<String> notes = new ArrayList<>();
    String name = signalName(file, content, options, notes);
    MatContent.Numbers matrix = content.numbers(name).get(0);
    int rows = matrix.shape()[0];
    int columns = matrix.shape()[1];
    List<String> labels =
        content.textNames().stream()
            .filter(each -> LABEL_NAMES.contains(leaf(each)))
            .map(content::texts)
            .filter(each -> each.size() == rows || each.size() == columns)
            .findFirst()
            .orElse(List.of());
    boolean inRows = RawRecording.channelsInRows(file, rows, columns, options.with(0, labels));
    RawRecording raw = matrix.recording(file, inRows ? rows : columns, inRows);
    raw.notes.addAll(notes);
    raw.labels = labels.size() == raw.channels ? labels : List.of();
    raw.rate =
        content.numberNames().stream()
            .filter(each -> RATE_NAMES.contains(leaf(each)))
            .sorted(Comparator.comparingInt(each -> distance(name, each)))
            .flatMapToDouble(each -> content.scalar(each).stream())
            .findFirst()
            .orElse(0);
    if (name.matches("v\\d+p?") && name.equals(Text.stem(file)) && raw.channels == 19) {
      assumePublicDataset(raw, options);
    } else if (name.matches("v\\d+p?")
        && options.rate() == 0
        && raw.rate == 0
        && raw.channels != 19) {
      throw new BadInputException(
          file,
          "it has "
              + raw.channels
              + " channels, where the public ADHD dataset has 19, and gives no rate",
          "restore the file, or pass --rate and --channels");
    }
    return raw;
  }

  private static void assumePublicDataset(RawRecording raw, ReadOptions options) {
    raw.rate = options.rate() > 0 ? options.rate() : 128;
    if (options.channels().isEmpty()) {
      raw.labels = Electrodes.CLINICAL_19;
      raw.notes.add(
          "Recognised the public ADHD/control dataset: "
              + Text.number(raw.rate)
              + " Hz, channels "
              + String.join(" ", raw.labels)
              + ".");
    }
  }

  private static String signalName(
      Path file, MatContent content, ReadOptions options, List<String> notes) {
    List<String> arrays =
        content.numberNames().stream()
            .filter(name -> content.numbers(name).get(0).values().length > 1)
            .toList();
    String name;
    if (!options.variable().isEmpty()) {
      name = Names.require(file, "variable", options.variable(), arrays);
    } else {
      List<String> matrices =
          arrays.stream()
              .filter(
                  each ->
                      Arrays.stream(content.numbers(each).get(0).shape())
                              .filter(side -> side > 1)
                              .count()
                          > 1)
              .toList();
      List<String> candidates = matrices.isEmpty() ? arrays : matrices;
      int largest =
          candidates.stream()
              .mapToInt(each -> content.numbers(each).get(0).values().length)
              .max()
              .orElse(0);
      // Small tables, such as events or electrode positions, are no rivals of the signal.
      List<String> large =
          candidates.stream()
              .filter(each -> content.numbers(each).get(0).values().length > largest / 20)
              .toList();
      List<String> likely =
          large.size() > 1
              ? large.stream()
                  .filter(each -> SIGNAL_NAMES.contains(leaf(each)) || each.equals(Text.stem(file)))
                  .toList()
              : large;
      if (large.isEmpty()) {
        throw new BadInputException(
            file, "it holds no numeric matrix", "save the signal as a samples x channels matrix");
      }
      if (likely.size() != 1) {
        throw new BadInputException(
            file,
            "several variables could be the signal: " + Text.some(large),
            "pass --variable NAME");
      }
      name = likely.get(0);
      if (large.size() > 1) {
        notes.add(
            Guess.unconfirmed(
                    "Of the variables " + Text.some(large) + ", the signal is taken to be " + name,
                    "only its name says so",
                    "--variable")
                .remark());
      }
    }
    if (content.numbers(name).size() > 1 || content.numbers(name).get(0).shape().length != 2) {
      throw new BadInputException(
          file,
          "'" + name + "' holds several trials or more than two dimensions",
          "save one samples x channels matrix, or an EEGLAB dataset for epochs");
    }
    return name;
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
