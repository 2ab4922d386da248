package org.topofm.table.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;

class DuplicateSearchTest {
  private static final SyntheticCohort COHORT = new SyntheticCohort(8, 40, 1, 0, 1);

  /** The copies among recordings, each of which is given as its channels. */
  private static List<String> copies(IntFunction<double[][]> signals, int count) {
    List<CohortEntry> entries = new ArrayList<>();
    List<double[][]> landmarks = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      double[][] x = signals.apply(s);
      Header header =
          new Header(
              128, COHORT.cohort().entries().get(0).header().channels(), x[0].length, List.of());
      Recording recording = new Recording(header, Samples.of(x), List.of());
      entries.add(
          new CohortEntry(new RecordingId("" + s, "", "", ""), "", header, () -> recording, null));
      landmarks.add(Landmarks.of(recording, IntStream.range(0, 19).toArray()));
    }
    return DuplicateSearch.of(entries, landmarks).stream()
        .map(pair -> pair.first().id().name() + "=" + pair.second().id().name())
        .toList();
  }

  private static double[][] part(int subject, int from, int to, DoubleUnaryOperator change) {
    return Stream.of(COHORT.signals(subject))
        .map(x -> Arrays.stream(x, from, to).map(change).toArray())
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @CsvSource({"128,5120", "1,5120", "3001,4000"})
  void stretchesAreFoundWhateverTheirStartGainAndRounding(int from, int to) {
    assertThat(
            copies(
                s ->
                    s == 5
                        ? part(2, from, to, value -> Math.rint(-4 * value) + 900)
                        : COHORT.signals(s),
                8))
        .containsExactly("2=5");
  }

  @Test
  void stretchInsideAnotherRecordingIsFound() {
    double[][] spliced = COHORT.signals(6);
    for (int c = 0; c < 19; c++) {
      System.arraycopy(COHORT.signals(1)[c], 300, spliced[c], 3000, 8 * 128);
    }
    assertThat(copies(s -> s == 6 ? spliced : COHORT.signals(s), 8)).containsExactly("1=6");
  }

  @Test
  void manyShiftedCopiesAreAllFound() {
    assertThat(copies(s -> part(0, 100 * s, 5120, value -> value), 6))
        .contains("0=1", "0=2", "0=3", "0=4", "0=5");
  }

  @ParameterizedTest
  @CsvSource({"square,2", "square,8", "sine,2", "sine,8", "noise,8"})
  void sharedCalibrationIsNoCopy(String kind, int recordings) {
    IntFunction<double[][]> calibrated =
        s -> {
          double[][] x = COHORT.signals(s);
          Random same = new Random(1);
          for (int c = 0; c < 19; c++) {
            for (int t = 0; t < 10 * 128; t++) {
              double sine = (50 + c) * Math.sin(2 * Math.PI * 3 * t / 128 + 0.1);
              x[c][t] =
                  kind.equals("noise")
                      ? same.nextGaussian()
                      : kind.equals("sine") ? sine : 50 * Math.signum(sine);
            }
          }
          return x;
        };
    assertThat(copies(calibrated, recordings)).isEmpty();
  }
}
