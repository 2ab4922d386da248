package org.topofm.input.recording.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.topofm.core.BadInputException;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.Span;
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
    Function<String, List<Block>> field = name -> content.numbers(MatContent.child(struct, name));
    List<String> labels = content.texts(MatContent.child(struct, "label"));
    if (field.apply("trial").stream()
        .anyMatch(trial -> trial.shape().length != 2 || trial.shape()[0] != labels.size())) {
      throw new BadInputException(
          file,
          "a trial is not a matrix with a row for each of the " + labels.size() + " labels",
          "convert it with ft_checkdata(data, 'datatype', 'raw') and save it again");
    }
    TrialStack stack = TrialStack.of(file, field.apply("trial"), true);
    RawRecording raw = stack.recording(file);
    List<Block> times = field.apply("time");
    raw.labels = labels;
    raw.rate = content.scalar(MatContent.child(struct, "fsample")).orElseGet(() -> rate(times));
    List<Span> spans = stack.spans();
    double[][] info = columns(field.apply("trialinfo"), spans.size());
    if (!(raw.rate > 0) || (spans.size() == 1 && info.length == 0)) {
      spans.forEach(span -> raw.breaks.add(span.from()));
      return raw;
    }
    for (int t = 0; t < spans.size(); t++) {
      Map<String, String> facts = new TreeMap<>();
      for (int c = 1; c < info.length; c++) {
        facts.put("trialinfo" + (c + 1), TrialColumns.cell(info[c][t]));
      }
      double start =
          times.size() == spans.size() && times.get(t).size() > 0 ? times.get(t).all()[0] : 0;
      raw.epoch(
          spans.get(t),
          Double.isFinite(start) ? Math.rint(-start * raw.rate) : 0,
          Double.NaN,
          info.length == 0 ? Event.UNNAMED : TrialColumns.cell(info[0][t]),
          facts);
    }
    return raw;
  }

  /**
   * The columns of {@code trialinfo}, of which the first has the codes; none unless it has a row a
   * trial.
   */
  private static double[][] columns(List<Block> info, int trials) {
    if (info.size() != 1
        || info.get(0).shape().length != 2
        || !ArrayUtils.contains(info.get(0).shape(), trials)) {
      return new double[0][];
    }
    return info.get(0)
        .signal(info.get(0).shape()[0] != trials)
        .read(IntStream.range(0, (int) (info.get(0).size() / trials)).toArray(), 0, trials);
  }

  /** From the first trial's times. The struct's hdr.Fs is never used, as resampling leaves it. */
  private static double rate(List<Block> times) {
    return times.isEmpty() || times.get(0).size() < 2
        ? 0
        : TimeColumn.of("seconds", times.get(0).all()).rate();
  }
}
