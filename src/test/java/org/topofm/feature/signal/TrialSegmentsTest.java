package org.topofm.feature.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.topofm.core.math.Symmetric;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Clock;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;
import org.topofm.input.recording.Window;

class TrialSegmentsTest {
  private static final Header RAMP =
      new Header(100, List.of(new Channel("Cz", "Cz", null)), 3000, List.of(2000));

  /**
   * For each segment of a signal that counts its samples: its trial, its first sample and its
   * length.
   */
  private static List<String> cut(Window window, double segment, boolean set, Event... events) {
    Header header =
        RAMP.with(
            EventChoice.parse(List.of("x"), window)
                .among("", List.of(events), RAMP, Clock.of(RAMP), remark -> {}));
    SignalOptions raw =
        new SignalOptions(
            0, 0, 4, 0, 0, 0, false, 0, segment, 0, Cleaning.NONE, new TrialOptions(set, false));
    Segmenter segmenter = new Segmenter(header, 1, raw);
    List<String> found = new ArrayList<>();
    for (int b = 0; b < segmenter.blocks(); b++) {
      Stretch block =
          segmenter.block(new Recording(RAMP, Samples.of((c, t) -> t), List.of()), new int[1], b);
      for (int s = 0; s < block.starts().length; s++) {
        found.add(
            segmenter.segments().get(found.size()).trial()
                + ":"
                + (int) block.segment(s, 0)[0]
                + "+"
                + block.length());
      }
    }
    return found;
  }

  private static Event at(double onset, double duration) {
    return new Event("x", onset, duration);
  }

  @Test
  void windowIsOneSegmentUnlessAShorterOneIsSet() {
    assertThat(cut(new Window(-1, 7), 5, false, at(4.2, 0))).containsExactly("0:320+800");
    assertThat(cut(new Window(-1, 7), 10, true, at(4.2, 0))).containsExactly("0:320+800");
    assertThat(cut(new Window(0, 7), 3, true, at(4.2, 0), at(5, 0)))
        .containsExactly("0:420+300", "0:720+300", "1:500+300", "1:800+300");
  }

  @Test
  void windowThatLeavesItsRunIsDropped() {
    assertThat(
            cut(
                new Window(-1, 2),
                5,
                false,
                at(0.5, 0),
                at(18, 0),
                at(19, 0),
                at(21, 0),
                at(29, 0)))
        .containsExactly("1:1700+300", "3:2000+300");
  }

  @Test
  void durationIsCutIntoWhatItsRunsHold() {
    assertThat(cut(Window.NONE, 5, false, at(1, 4), at(9, 60)))
        .containsExactly("1:900+500", "1:1400+500", "1:2000+500", "1:2500+500");
    assertThat(cut(Window.NONE, 0, true, at(1, 4), at(9, 2)))
        .containsExactly("0:100+400", "1:900+200");
  }

  @Test
  void alignedSegmentsHaveTheIdentityAsTheirMeanCovariance() {
    Random random = new Random(0);
    double[][] x =
        Stream.generate(() -> random.doubles(400, -1, 1).toArray())
            .limit(3)
            .toArray(double[][]::new);
    x[1] = MathArrays.ebeAdd(MathArrays.scale(30, x[1]), MathArrays.scale(20, x[0]));
    Quality[] quality = {Quality.GOOD, Quality.GOOD, Quality.LARGE};
    Stretch block = new Stretch(x, 100, new int[] {0, 100, 300}, 100, 0, quality, new int[3]);
    Stretch aligned = Alignment.of(List.of(Alignment.moments(block)), 3).orElseThrow().apply(block);
    assertThat(Symmetric.upper(Symmetric.covariance(List.of(aligned.signal()), 0, 200)))
        .containsExactly(new double[] {1, 0, 0, 1, 0, 1}, within(1e-9));
  }
}
