package org.topofm.input.cohort;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.input.montage.Electrodes;
import org.topofm.input.recording.Channel;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Samples;

/**
 * A seeded cohort of made-up EEG. Every subject has pink-like noise, an alpha rhythm and a gain and
 * tint of their own. The class {@code case} also has a theta rhythm over the {@link #REGION}. Even
 * subjects are cases and pairs alternate between two batches, unless the methods below say
 * otherwise.
 */
public final class SyntheticCohort {
  public static final List<String> REGION = List.of("F3", "Fz", "F4");
  public static final double RATE = 128;

  private final int subjects;
  private final double seconds;
  private final double effect;
  private final double mains;
  private final long seed;
  private final Map<String, IntFunction<Object>> covariates = new TreeMap<>();
  private IntPredicate isCase = subject -> subject % 2 == 0;
  private IntUnaryOperator site = subject -> subject / 2 % 2;
  private double siteGain = 1;
  private double caseSeconds;
  private boolean paired;

  /**
   * A balanced cohort with one recording a subject.
   *
   * @param effect the theta amplitude relative to the background; 0 leaves nothing to find
   * @param mains the 50 Hz amplitude added to the controls alone, as a planted confound
   */
  public SyntheticCohort(int subjects, double seconds, double effect, double mains, long seed) {
    this.subjects = subjects;
    this.seconds = seconds;
    this.caseSeconds = seconds;
    this.effect = effect;
    this.mains = mains;
    this.seed = seed;
  }

  /** Says which subjects, counted from 0, are cases. */
  public SyntheticCohort cases(IntPredicate which) {
    isCase = which;
    return this;
  }

  public SyntheticCohort casesLasting(double otherSeconds) {
    caseSeconds = otherSeconds;
    return this;
  }

  /** Gives each subject a site, counted from 0. Each site multiplies the signal by {@code gain}. */
  public SyntheticCohort sites(IntUnaryOperator ofSubject, double gain) {
    site = ofSubject;
    siteGain = gain;
    return this;
  }

  /** Records every subject in both classes. */
  public SyntheticCohort paired() {
    paired = true;
    return this;
  }

  /** Adds a column such as age, with a value for each subject. */
  public SyntheticCohort covariate(String name, IntFunction<Object> ofSubject) {
    covariates.put(name, ofSubject);
    return this;
  }

  /** The cohort in memory. */
  public Cohort cohort() {
    List<CohortEntry> entries = new ArrayList<>();
    for (int s = 0; s < subjects; s++) {
      entries.add(entry(s, isCase.test(s)));
      if (paired) {
        entries.add(entry(s, !isCase.test(s)));
      }
    }
    return new Cohort("synthetic cohort", entries, List.of(), List.of());
  }

  private CohortEntry entry(int subject, boolean asCase) {
    List<Channel> channels =
        Electrodes.CLINICAL_19.stream().map(name -> new Channel(name, name, null)).toList();
    Header header = new Header(RATE, channels, samples(asCase), List.of());
    String who = Text.format("s%04d", subject + 1);
    String label = asCase ? "case" : "control";
    String name = paired ? who + "_" + label : who;
    RecordingId id = new RecordingId(name, who, label, "part" + (site.applyAsInt(subject) + 1));
    Supplier<Recording> open =
        () ->
            new Recording(header, Samples.of(signals(subject, asCase)), List.of(), Map.of(), true);
    Map<String, String> facts = new TreeMap<>();
    covariates.forEach((column, value) -> facts.put(column, value.apply(subject).toString()));
    return new CohortEntry(id, name, header, open, null).with(id, Traits.NONE.plus(facts));
  }

  private int samples(boolean asCase) {
    return (int) ((asCase ? caseSeconds : seconds) * RATE);
  }

  /** Saves the cohort as CSV files with a time column, in one folder a class and batch. */
  public void write(Path folder) {
    int[] all = IntStream.range(0, Electrodes.CLINICAL_19.size()).toArray();
    for (CohortEntry entry : cohort().entries()) {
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
    return signals(subject, isCase.test(subject));
  }

  /** A paired subject's recordings are two parts of one run, so they share every trait. */
  private double[][] signals(int subject, boolean asCase) {
    Random random = new Random(new SplittableRandom(seed * 1_000_003 + subject).nextLong());
    int length = paired ? samples(false) + samples(true) : samples(asCase);
    int from = paired && asCase ? samples(false) : 0;
    double gain =
        10 * Math.exp(0.2 * random.nextGaussian()) * Math.pow(siteGain, site.applyAsInt(subject));
    double[] alpha = rhythm(random, length, 9 + 2 * random.nextDouble());
    double[] theta = rhythm(random, length, 5 + 2 * random.nextDouble());
    double planted = asCase || paired ? effect * (0.6 + 0.8 * random.nextDouble()) : 0;
    double hum = asCase ? 0 : mains;
    double[][] signals = new double[Electrodes.CLINICAL_19.size()][];
    for (int c = 0; c < signals.length; c++) {
      String name = Electrodes.CLINICAL_19.get(c);
      double tint = 0.8 + 0.1 * random.nextDouble();
      double alphaSize =
          (name.startsWith("O") || name.startsWith("P") ? 1 : 0.3) * (0.5 + random.nextDouble());
      double thetaSize = asCase && REGION.contains(name) ? planted : 0;
      double[] run = new double[length];
      double noise = 0;
      for (int t = 0; t < length; t++) {
        noise = tint * noise + 0.5 * random.nextGaussian();
        double line = hum * StrictMath.sin(2 * Math.PI * 50 * t / RATE);
        run[t] = gain * (noise + alphaSize * alpha[t] + thetaSize * theta[t] + line);
      }
      signals[c] = Arrays.copyOfRange(run, from, from + samples(asCase));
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
