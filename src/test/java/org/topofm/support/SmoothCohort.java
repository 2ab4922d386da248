package org.topofm.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.topofm.core.math.Seeds;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.cohort.Traits;
import org.topofm.input.montage.Montage;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;

/**
 * A cohort in memory whose electrodes mix a few sources by their distance, as a head does. Unlike
 * those of {@link SyntheticCohort}, its channels can be rebuilt from one another.
 */
public final class SmoothCohort {
  private static final int RATE = 128;
  private static final int SOURCES = 24;

  private final long seed;
  private final List<String> channels;
  private final List<CohortEntry> entries = new ArrayList<>();

  public SmoothCohort(long seed, List<String> channels) {
    this.seed = seed;
    this.channels = channels;
  }

  /**
   * One recording of a person, with a rhythm of this size and frequency over the back of the head.
   */
  public double[][] signals(int person, int seconds, double rhythm, double hertz) {
    Random traits = Seeds.random(Seeds.of(seed, person));
    Random noise = Seeds.random(Seeds.of(Seeds.of(seed, person), entries.size()));
    Montage montage = Montage.of(channels, Map.of());
    double[][] x = new double[channels.size()][RATE * seconds];
    for (int s = 0; s <= SOURCES; s++) {
      boolean rhythmic = s == SOURCES;
      Position place =
          rhythmic ? Position.polar(40, 180) : Position.polar(25 + 30 * (s % 3), 15 * s);
      double size =
          rhythmic
              ? 3 * rhythm * Math.exp(0.12 * traits.nextGaussian())
              : Math.exp(0.2 * traits.nextGaussian());
      double[] source = new double[x[0].length];
      double phase = 0;
      for (int t = 1; t < source.length; t++) {
        phase += 2 * Math.PI * hertz / RATE + 0.1 * noise.nextGaussian();
        source[t] = rhythmic ? Math.sin(phase) : 0.85 * source[t - 1] + 0.5 * noise.nextGaussian();
      }
      for (int c = 0; c < x.length; c++) {
        double weight =
            10
                * size
                * Math.exp((rhythmic ? 1 : 3) * (place.cosine(montage.place(channels.get(c))) - 1));
        for (int t = 0; t < source.length; t++) {
          x[c][t] += weight * source[t] + (rhythmic ? 2 * noise.nextGaussian() : 0);
        }
      }
    }
    return x;
  }

  /** Adds a recording, with the values of a table's other columns. */
  public void add(
      int person, String label, String batch, double[][] signals, Map<String, String> facts) {
    Header header =
        new Header(
            RATE,
            channels.stream().map(name -> new Channel(name, name, null)).toList(),
            signals[0].length,
            List.of());
    RecordingId id = new RecordingId("s" + person + "_" + label, "s" + person, label, batch);
    entries.add(
        new CohortEntry(
                id,
                id.name(),
                header,
                () -> new Recording(header, Samples.of(signals), List.of()),
                null)
            .with(id, Traits.NONE.plus(facts)));
  }

  public void add(int person, String label, double[][] signals) {
    add(person, label, "", signals, Map.of());
  }

  public Cohort cohort() {
    return new Cohort("smooth cohort", entries, List.of(), List.of());
  }
}
