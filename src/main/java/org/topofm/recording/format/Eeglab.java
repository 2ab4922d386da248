package org.topofm.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.NumberType;
import org.topofm.montage.Electrodes;
import org.topofm.recording.RawRecording;

/**
 * An EEGLAB dataset inside a MAT file: one {@code EEG} struct, or since 2021 its fields as
 * variables.
 */
final class Eeglab {
  private Eeglab() {}

  /** The name of the struct that holds the dataset (empty for the flat layout), if there is one. */
  static Optional<String> prefix(MatContent content) {
    return content.numberNames().stream()
        .filter(name -> name.matches("(\\w+\\.)?nbchan"))
        .map(name -> name.replaceFirst("\\.?nbchan$", ""))
        .filter(
            prefix ->
                content.scalar(MatContent.child(prefix, "srate")).isPresent()
                    && content.scalar(MatContent.child(prefix, "pnts")).isPresent())
        .findFirst();
  }

  static RawRecording read(Path file, MatContent content, String prefix) throws IOException {
    UnaryOperator<String> field = name -> MatContent.child(prefix, name);
    int channels = (int) content.scalar(field.apply("nbchan")).orElse(0);
    long points = (int) content.scalar(field.apply("pnts")).orElse(0);
    long trials = Math.max(1, (int) content.scalar(field.apply("trials")).orElse(1));
    RawRecording.checkSize(file, channels, points * trials);
    List<String> external = content.texts(field.apply("data"));
    List<MatContent.Numbers> inline = content.numbers(field.apply("data"));
    RawRecording raw;
    if (!external.isEmpty()) {
      Path data = FlatSamples.companion(file, external.get(0), "fdt");
      // The older .dat companion holds one channel after another.
      raw =
          FlatSamples.recording(
              data,
              0,
              NumberType.F4,
              LITTLE_ENDIAN,
              channels,
              points * trials,
              !Text.extension(data).equals("dat"),
              c -> 1);
    } else if (inline.size() == 1 && inline.get(0).values().length == channels * points * trials) {
      raw = inline.get(0).recording(file, channels, true);
    } else {
      throw new BadInputException(
          file,
          "its data does not match nbchan x pnts x trials",
          "run eeg_checkset in EEGLAB and save it again");
    }
    raw.rate = content.scalar(field.apply("srate")).orElse(0);
    raw.setup.put("file format", "set");
    List<String> labels = content.texts(field.apply("chanlocs.labels"));
    // Unnamed channels are numbered as MNE-Python numbers them.
    raw.labels =
        labels.size() == channels
            ? labels
            : IntStream.range(0, channels).mapToObj(c -> Text.format("EEG %03d", c)).toList();
    List<String> types = content.texts(field.apply("chanlocs.type"));
    for (int c = 0; c < channels && types.size() == channels; c++) {
      if (Electrodes.auxiliary(types.get(c))) {
        raw.auxiliary.add(c);
      }
    }
    for (long trial = 1; trial < trials; trial++) {
      raw.breaks.add((int) (trial * points));
    }
    List<String> events = content.texts(field.apply("event.type"));
    List<MatContent.Numbers> latencies = content.numbers(field.apply("event.latency"));
    for (int i = 0; trials == 1 && events.size() == latencies.size() && i < events.size(); i++)
    // A boundary's latency lies halfway between two samples, which EEGLAB counts from 1.
    {
      if (events.get(i).equals("boundary") && latencies.get(i).values().length == 1) {
        raw.breaks.add((int) Math.ceil(latencies.get(i).values()[0]) - 1);
      }
    }
    return raw;
  }
}
