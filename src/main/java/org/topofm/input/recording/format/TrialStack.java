package org.topofm.input.recording.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.topofm.core.BadInputException;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.Span;

/**
 * Trials that a file holds one by one, joined as the epochs of a recording.
 *
 * @param lengths each trial's samples
 * @param trial gives a trial's signal
 */
record TrialStack(int channels, int[] lengths, IntFunction<Samples> trial) {
  /** A matrix for each trial. */
  static TrialStack of(Path file, List<Block> matrices, boolean channelsInRows) {
    int side = channelsInRows ? 0 : 1;
    int channels = matrices.get(0).shape()[side];
    if (matrices.stream()
        .anyMatch(
            each ->
                each.shape().length != 2 || each.shape()[side] != channels || each.size() == 0)) {
      throw new BadInputException(
          file,
          "its trials are not all matrices of " + channels + " channels",
          "save every trial as channels x samples, with the same channels");
    }
    return new TrialStack(
        channels,
        matrices.stream().mapToInt(each -> each.shape()[1 - side]).toArray(),
        t -> matrices.get(t).signal(channelsInRows));
  }

  /** Where each trial lies among the joined samples. */
  List<Span> spans() {
    List<Span> spans = new ArrayList<>();
    for (int t = 0, from = 0; t < lengths.length; from += lengths[t++]) {
      spans.add(new Span(from, from + lengths[t]));
    }
    return spans;
  }

  /** The recording, whose epochs are still to be added. */
  RawRecording recording(Path file) {
    return new RawRecording(
        file,
        channels,
        Arrays.stream(lengths).asLongStream().sum(),
        Samples.joined(spans().stream().map(Span::from).toList(), trial));
  }
}
