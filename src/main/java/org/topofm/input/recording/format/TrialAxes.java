package org.topofm.input.recording.format;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.Names;
import org.topofm.core.math.Quantiles;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.Samples;

/** Which axis of an array of three dimensions counts the trials, the channels and the samples. */
record TrialAxes(int trials, int channels, int samples) {
  /** MNE-Python's. */
  static final TrialAxes USUAL = new TrialAxes(0, 1, 2);

  /**
   * The usual ones first: MNE-Python's, that of Keras, EEGLAB's, and that of the BCI competitions.
   */
  private static final List<TrialAxes> ALL =
      List.of(
          USUAL,
          new TrialAxes(0, 2, 1),
          new TrialAxes(2, 0, 1),
          new TrialAxes(2, 1, 0),
          new TrialAxes(1, 0, 2),
          new TrialAxes(1, 2, 0));

  private static final int PROBES = 101;

  /**
   * The reading that the data allows, with a note of it.
   *
   * @param trials how many classes or subjects the file lists, or 0
   * @param channels how many names there are, or 0
   */
  static TrialAxes of(
      Path file,
      Block array,
      int trials,
      int channels,
      Orientation orientation,
      List<String> notes) {
    int[] sides = array.shape();
    List<TrialAxes> left =
        ALL.stream()
            .filter(
                axes ->
                    (trials == 0 || sides[axes.trials] == trials)
                        && (channels == 0 || sides[axes.channels] == channels))
            .filter(
                axes ->
                    orientation
                        != (axes.channels < axes.samples ? Orientation.COLUMNS : Orientation.ROWS))
            .toList();
    if (left.isEmpty()) {
      throw new BadInputException(
          file,
          "its array of "
              + Arrays.toString(sides)
              + " has no axes for "
              + (trials > 0 ? trials : "its")
              + " trials and "
              + (channels > 0 ? channels : "its")
              + " channels",
          "give one class for each trial, inside the file or beside it, and one name for each"
              + " channel");
    }
    double[] roughness =
        IntStream.range(0, 3).mapToDouble(axis -> roughness(array, axis)).toArray();
    double smoothest = Arrays.stream(roughness).min().orElseThrow();
    left =
        Groups.preferring(
            left,
            axes ->
                sides[axes.channels] < sides[axes.samples]
                    && sides[axes.channels] <= RawRecording.MOST_CHANNELS);
    left = Groups.preferring(left, axes -> roughness[axes.samples] <= 1.5 * smoothest);
    boolean sure = left.size() == 1;
    left = Groups.preferring(left, axes -> sides[axes.samples] >= 32);
    // Of trials and channels, those that are stored further apart are taken as the trials.
    TrialAxes found =
        Groups.preferring(
                left,
                axes ->
                    array.stride(axes.trials) > array.stride(axes.channels) || axes.samples == 2)
            .get(0);
    notes.add(
        new Guess(
                "The array is read as "
                    + found.text()
                    + ", with "
                    + sides[found.channels]
                    + " channels, and each trial is filtered alone",
                sure
                    ? "no other order fits its sizes, names, classes and smoothness"
                    : "another order fits too",
                "--channels, or --channels-in rows or columns",
                sure)
            .remark());
    return found;
  }

  /** The order that a file states, as in {@code trials x channels x samples}. */
  static TrialAxes stated(Path file, String order, List<String> notes) {
    notes.add("The array's axes are those that its file states, and each trial is filtered alone.");
    List<String> known = ALL.stream().map(TrialAxes::text).toList();
    return ALL.get(known.indexOf(Names.require(file, "order of axes", order, known)));
  }

  /**
   * The trials. Each is read by itself if it is stored in one piece, and else the whole array is
   * held.
   */
  TrialStack stack(Block array) {
    int[] sides = array.shape();
    int size = (int) (array.size() / sides[trials]);
    int across = (int) array.stride(channels);
    int along = (int) array.stride(samples);
    long apart = array.stride(trials);
    double[] all = apart == size ? new double[0] : array.all();
    int[] lengths = new int[sides[trials]];
    Arrays.fill(lengths, sides[samples]);
    return new TrialStack(
        sides[channels],
        lengths,
        trial -> {
          double[] values = apart == size ? array.values().read(trial * apart, size) : all;
          int first = apart == size ? 0 : (int) (trial * apart);
          return Samples.of((c, t) -> values[first + c * across + t * along]);
        });
  }

  String text() {
    return IntStream.range(0, 3)
        .mapToObj(axis -> axis == trials ? "trials" : axis == channels ? "channels" : "samples")
        .collect(Collectors.joining(" x "));
  }

  /** The median step between neighbours along an axis. A signal's is least along time. */
  private static double roughness(Block array, int axis) {
    long stride = array.stride(axis);
    double[] steps =
        new SplittableRandom(0)
            .longs(PROBES, 0, array.size())
            .filter(at -> at / stride % array.shape()[axis] > 0)
            .mapToDouble(
                at ->
                    Math.abs(
                        array.values().read(at, 1)[0] - array.values().read(at - stride, 1)[0]))
            .filter(Double::isFinite)
            .toArray();
    return steps.length == 0 ? Double.POSITIVE_INFINITY : Quantiles.of(steps, 0.5);
  }
}
