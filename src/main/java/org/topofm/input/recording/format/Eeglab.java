package org.topofm.input.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.NumberType;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.table.NumberStyle;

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
    List<Block> inline = content.numbers(field.apply("data"));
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
      FlatSamples.rival(file, external.get(0), data).ifPresent(raw.notes::add);
      if (Files.size(data) > channels * points * trials * NumberType.F4.bytes()) {
        throw new BadInputException(
            data,
            "it holds more than the nbchan x pnts x trials values of "
                + file.getFileName()
                + ", so the two are not a pair",
            "put the .set and the .fdt that were saved together in one folder");
      }
    } else if (inline.size() == 1 && inline.get(0).size() == channels * points * trials) {
      int length = (int) (points * trials);
      raw =
          new RawRecording(
              file,
              channels,
              length,
              Block.of(new int[] {channels, length}, inline.get(0).all()).signal(true));
    } else {
      throw new BadInputException(
          file,
          "its data does not match nbchan x pnts x trials",
          "run eeg_checkset in EEGLAB and save it again");
    }
    raw.rate = content.scalar(field.apply("srate")).orElse(0);
    raw.setup.put("file format", "set");
    List<String> labels = content.column(field.apply("chanlocs.labels"));
    // Unnamed channels are numbered as MNE-Python numbers them.
    raw.labels =
        IntStream.range(0, channels)
            .mapToObj(
                c ->
                    labels.size() == channels && !labels.get(c).isBlank()
                        ? labels.get(c)
                        : Text.format("EEG %03d", c))
            .toList();
    addPositions(content, field.apply("chanlocs."), raw);
    List<String> types = content.column(field.apply("chanlocs.type"));
    for (int c = 0; c < channels && types.size() == channels; c++) {
      if (Electrodes.auxiliary(types.get(c)) || types.get(c).equalsIgnoreCase("misc")) {
        raw.auxiliary.add(c);
      }
    }
    if (raw.rate > 0) {
      EeglabEvents.addTo(raw, content, prefix, (int) points);
    }
    return raw;
  }

  private static void addPositions(MatContent content, String prefix, RawRecording raw) {
    List<List<String>> axes =
        Stream.of("X", "Y", "Z").map(axis -> content.column(prefix + axis)).toList();
    for (int c = 0;
        c < raw.channels && axes.stream().allMatch(axis -> axis.size() == raw.channels);
        c++) {
      raw.positions.put(
          raw.labels.get(c),
          Position.noseFirst(
              number(axes.get(0).get(c)), number(axes.get(1).get(c)), number(axes.get(2).get(c))));
    }
  }

  static double number(String text) {
    return NumberStyle.EITHER.parse(text).orElse(Double.NaN);
  }
}
