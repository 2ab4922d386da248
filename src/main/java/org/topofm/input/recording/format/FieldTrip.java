package org.topofm.input.recording.format;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.topofm.core.BadInputException;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.table.TimeColumn;

/**
 * FieldTrip's raw data: a struct of {@code trial}, {@code label}, and {@code fsample} or {@code
 * time}.
 */
final class FieldTrip {
  private FieldTrip() {}

  /** The structs that hold such data; an empty name if the fields are variables of their own. */
  static List<String> structs(MatContent content) {
    return content.numberNames().stream()
        .filter(name -> name.matches("(\\w+\\.)?trial"))
        .map(name -> name.replaceFirst("\\.?trial$", ""))
        .filter(struct -> !content.texts(MatContent.child(struct, "label")).isEmpty())
        .toList();
  }

  static RawRecording read(Path file, MatContent content, String struct) {
    List<String> labels = content.texts(MatContent.child(struct, "label"));
    int channels = labels.size();
    TreeMap<Integer, double[]> trials = new TreeMap<>();
    long length = 0;
    for (MatContent.Numbers trial : content.numbers(MatContent.child(struct, "trial"))) {
      if (trial.shape().length != 2 || trial.shape()[0] != channels) {
        throw new BadInputException(
            file,
            "a trial is not a matrix with a row for each of the " + channels + " labels",
            "convert it with ft_checkdata(data, 'datatype', 'raw') and save it again");
      }
      trials.put((int) length, trial.values());
      length += trial.shape()[1];
    }
    RawRecording raw =
        new RawRecording(
            file,
            channels,
            length,
            Samples.of(
                (c, t) -> {
                  Map.Entry<Integer, double[]> trial = requireNonNull(trials.floorEntry(t));
                  return trial.getValue()[(t - trial.getKey()) * channels + c];
                }));
    raw.labels = labels;
    raw.breaks.addAll(trials.tailMap(1).keySet());
    raw.rate =
        content
            .scalar(MatContent.child(struct, "fsample"))
            .orElseGet(() -> rate(content.numbers(MatContent.child(struct, "time"))));
    return raw;
  }

  /** From the first trial's times. The struct's hdr.Fs is never used, as resampling leaves it. */
  private static double rate(List<MatContent.Numbers> times) {
    return times.isEmpty() || times.get(0).values().length < 2
        ? 0
        : TimeColumn.of("seconds", times.get(0).values()).rate();
  }
}
