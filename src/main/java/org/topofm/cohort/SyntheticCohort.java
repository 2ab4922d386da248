package org.topofm.cohort;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.montage.Electrodes;
import org.topofm.recording.Channel;
import org.topofm.recording.Header;
import org.topofm.recording.Recording;
import org.topofm.recording.Samples;

/**
 * A seeded cohort of made-up EEG. Every subject has pink-like noise, an alpha rhythm and a gain and
 * tint of their own. The class {@code case} also has a theta rhythm over the {@link #REGION}.
 *
 * @param effect the theta amplitude relative to the background; 0 makes a cohort with nothing to
 *     find
 * @param mains the 50 Hz amplitude added to the controls alone, as a planted confound
 */
public record SyntheticCohort(
    int subjects, double seconds, double effect, double mains, long seed) {
  public static final List<String> REGION = List.of("F3", "Fz", "F4");
  public static final double RATE = 128;

  /** The cohort in memory. Even subjects are cases, and pairs alternate between two batches. */
  public Cohort cohort() {
    Header header =
        new Header(
            RATE,
            Electrodes.CLINICAL_19.stream().map(name -> new Channel(name, name, null)).toList(),
            (int) (seconds * RATE),
            List.of());
    List<CohortEntry> entries = new ArrayList<>();
    for (int s : IntStream.range(0, subjects).toArray()) {
      String name = Text.format("s%04d", s + 1);
      RecordingId id =
          new RecordingId(name, name, s % 2 == 0 ? "case" : "control", "part" + (s / 2 % 2 + 1));
      Supplier<Recording> open = () -> new Recording(header, Samples.of(signals(s)), List.of());
      entries.add(new CohortEntry(id, name, header, open, null));
    }
    return new Cohort("synthetic cohort", entries, List.of(), List.of());
  }

  /** Saves the cohort as CSV files with a time column, in one folder a class and batch. */
  public void write(Path folder) {
    for (CohortEntry entry : cohort().entries()) {
      int[] all = IntStream.range(0, Electrodes.CLINICAL_19.size()).toArray();
      double[][] values = entry.open().samples().read(all, 0, entry.header().samples());
      RecordingId id = entry.id();
      Csv.write(
          folder.resolve(id.label() + "_" + id.batch()).resolve(id.name() + ".csv"),
          "time," + String.join(",", Electrodes.CLINICAL_19),
          IntStream.range(0, entry.header().samples()).mapToObj(t -> row(values, t)));
    }
  }

  private static List<Double> row(double[][] values, int t) {
    DoubleStream samples = Arrays.stream(values).mapToDouble(x -> Math.rint(x[t] * 1000) / 1000);
    return DoubleStream.concat(DoubleStream.of(t / RATE), samples).boxed().toList();
  }

  /** One subject's 19 channels, in microvolts. */
  public double[][] signals(int subject) {
    Random random = new Random(new SplittableRandom(seed * 1_000_003 + subject).nextLong());
    int length = (int) (seconds * RATE);
    double gain = 10 * Math.exp(0.2 * random.nextGaussian());
    double[] alpha = rhythm(random, length, 9 + 2 * random.nextDouble());
    double[] theta = rhythm(random, length, 5 + 2 * random.nextDouble());
    double planted = subject % 2 == 0 ? effect * (0.6 + 0.8 * random.nextDouble()) : 0;
    double hum = subject % 2 == 0 ? 0 : mains;
    double[][] signals = new double[Electrodes.CLINICAL_19.size()][length];
    for (int c = 0; c < signals.length; c++) {
      String name = Electrodes.CLINICAL_19.get(c);
      double tint = 0.8 + 0.1 * random.nextDouble();
      double alphaSize =
          (name.startsWith("O") || name.startsWith("P") ? 1 : 0.3) * (0.5 + random.nextDouble());
      double thetaSize = REGION.contains(name) ? planted : 0;
      double noise = 0;
      for (int t = 0; t < length; t++) {
        noise = tint * noise + 0.5 * random.nextGaussian();
        signals[c][t] =
            gain
                * (noise
                    + alphaSize * alpha[t]
                    + thetaSize * theta[t]
                    + hum * StrictMath.sin(2 * Math.PI * 50 * t / RATE));
      }
    }
    return signals;
  }

  private static double[] rhythm(Random random, int length, double hertz) {
    double[] wave = new double[length];
    double phase = 2 * Math.PI * random.nextDouble();
    for (int t = 0; t < length; t++) {
      phase += 2 * Math.PI * hertz / RATE + 0.1 * random.nextGaussian();
      wave[t] = StrictMath.sin(phase);
    }
    return wave;
  }
}
