package org.topofm.model.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.Store;
import org.topofm.core.math.Seeds;
import org.topofm.feature.Column;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Design;
import org.topofm.model.design.Designs;
import org.topofm.model.design.Member;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.fit.CrossValidation;
import org.topofm.result.fit.FoldFitter;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.RandomDesign;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.extract.Workspace;

/**
 * Cohorts of Gaussian features, cross-validated by the product's own folds and SVM. The designs are
 * five fixed ones in turn, of which all but the first are untidy, or are drawn at random. Each
 * subject has traits of its own, which its segments share.
 */
public final class Simulation {
  private static final int FRESH_SUBJECTS = 400;

  /** The protocols whose claims are checked. */
  public static final List<Protocol> PROTOCOLS =
      List.of(
          Protocol.of(ProtocolKind.SUBJECT_KFOLD),
          Protocol.of(ProtocolKind.SUBJECT_KFOLD).withRepeats(3),
          Protocol.of(ProtocolKind.LEAVE_ONE_SUBJECT_OUT));

  /** Subjects by class, the most segments of a case and of a control, and the table's width. */
  private record Shape(
      int cases, int controls, int caseRows, int controlRows, int columns, boolean paired) {
    RandomDesign drawn(Random random) {
      List<RandomDesign.Entry> recordings = new ArrayList<>();
      for (int i = 0; i < cases + controls; i++) {
        recordings.add(
            new RandomDesign.Entry(
                paired ? i % cases : i,
                i < cases ? 1 : 0,
                0,
                1 + random.nextInt(i < cases ? caseRows : controlRows),
                false));
      }
      return new RandomDesign(2, recordings);
    }
  }

  private static final List<Shape> SHAPES =
      List.of(
          new Shape(20, 20, 4, 4, 10, false),
          new Shape(12, 36, 4, 4, 40, false),
          new Shape(30, 10, 2, 9, 5, false),
          new Shape(16, 16, 3, 6, 20, true),
          new Shape(14, 22, 1, 1, 100, false));

  /**
   * One metric's mean less chance, and how often each claim about it was made.
   *
   * @param differ pairs of equally good pipelines, on unrelated features, with p under 0.05
   * @param aboveChance intervals that lie wholly above chance
   * @param covered intervals that hold the value which the cohort's model has on fresh subjects
   */
  public record Rates(double mean, double differ, double aboveChance, double covered) {}

  private final Workspace workspace = new Workspace(new Workers(1), Store.NONE, Listener.LOG);
  private final Pipeline pipeline;
  private final double effect;

  /** {@code effect} is the distance between the classes, in deviations of the subjects' traits. */
  public Simulation(Protocol protocol, double effect, ClassifierType type) {
    Pipeline usual =
        ConfigReader.parse("", "", "pipelines: [{handcrafted: time}]", Path.of("")).pipeline(null);
    this.pipeline =
        usual.with(Learning.plain(type, usual.learning().classWeights())).under(List.of(protocol));
    this.effect = effect;
  }

  /**
   * The rates over {@code cohorts} cohorts with two pipelines each, for AUC and balanced accuracy.
   */
  public Map<Metric, Rates> run(int cohorts, long seed, Workers workers) {
    return mean(
        workers.map(
            cohorts,
            c -> {
              Shape shape = SHAPES.get(c % SHAPES.size());
              Random random = Seeds.random(Seeds.of(seed, c));
              return cohort(
                  design(shape.drawn(random), random), shape.columns(), random, Seeds.of(seed, c));
            }));
  }

  /** The same over random designs, of those that the protocol can split. */
  public Map<Metric, Rates> runOnRandomDesigns(int cohorts, long seed, Workers workers) {
    return mean(
        workers.map(
            cohorts,
            c -> {
              Random random = Seeds.random(Seeds.of(seed, c));
              while (true) {
                Design design = design(RandomDesign.of(random.nextLong()), random);
                try {
                  pipeline.protocols().get(0).splits(design, Seeds.of(seed, c));
                } catch (BadInputException unsuited) {
                  continue;
                }
                return cohort(
                    design, SHAPES.get(c % SHAPES.size()).columns(), random, Seeds.of(seed, c));
              }
            }));
  }

  private static Map<Metric, Rates> mean(List<Map<Metric, Rates>> all) {
    Map<Metric, Rates> means = new EnumMap<>(Metric.class);
    for (Metric metric : all.get(0).keySet()) {
      ToDoubleFunction<ToDoubleFunction<Rates>> mean =
          part ->
              all.stream().map(each -> each.get(metric)).mapToDouble(part).average().orElseThrow();
      means.put(
          metric,
          new Rates(
              mean.applyAsDouble(Rates::mean),
              mean.applyAsDouble(Rates::differ),
              mean.applyAsDouble(Rates::aboveChance),
              mean.applyAsDouble(Rates::covered)));
    }
    return means;
  }

  /**
   * The difference in AUC between two pipelines with effects of their own, on cohort number {@code
   * c}.
   */
  static Estimate gap(Protocol protocol, int c, double firstEffect, double secondEffect) {
    Shape shape = SHAPES.get(c % SHAPES.size());
    Random random = Seeds.random(Seeds.of(7, c));
    Design rows =
        new Simulation(protocol, 0, ClassifierType.SVM).design(shape.drawn(random), random);
    List<Predictions> evaluations = new ArrayList<>();
    for (double effect : new double[] {firstEffect, secondEffect}) {
      Simulation own = new Simulation(protocol, effect, ClassifierType.SVM);
      evaluations.addAll(
          new CrossValidation(
                  own.pipeline, own.table(rows, shape.columns(), random), own.workspace, c)
              .run(CrossValidation.Observer.NONE));
    }
    return Comparison.of(evaluations.get(0), evaluations.get(1), c).get(0).difference();
  }

  private Map<Metric, Rates> cohort(Design rows, int columns, Random random, long seed) {
    List<Predictions> evaluations = new ArrayList<>();
    List<List<Prediction>> fresh = new ArrayList<>();
    for (int twin = 0; twin < 2; twin++) {
      FeatureTable table = table(rows, columns, random);
      evaluations.add(
          new CrossValidation(pipeline, table, workspace, seed)
              .run(CrossValidation.Observer.NONE)
              .get(0));
      fresh.add(effect == 0 ? List.of() : onFreshSubjects(table, seed));
    }
    List<Result> results =
        evaluations.stream().map(each -> Intervals.of(each, Level.SUBJECT, seed)).toList();
    Map<Metric, Rates> rates = new EnumMap<>(Metric.class);
    for (Comparison pair : Comparison.of(evaluations.get(0), evaluations.get(1), seed)) {
      if (pair.metric() == Metric.ACCURACY) {
        continue;
      }
      double chance = pair.metric() == Metric.AUC ? 0.5 : 1.0 / rows.classes().size();
      double[] sums = new double[3];
      for (int twin = 0; twin < 2; twin++) {
        Estimate estimate = results.get(twin).get(pair.metric());
        double truth = effect == 0 ? chance : pair.metric().of(fresh.get(twin));
        sums[0] += (estimate.value() - chance) / 2;
        sums[1] += estimate.low() > chance ? 0.5 : 0;
        sums[2] += estimate.low() <= truth && truth <= estimate.high() ? 0.5 : 0;
      }
      rates.put(pair.metric(), new Rates(sums[0], pair.p() < 0.05 ? 1 : 0, sums[1], sums[2]));
    }
    return rates;
  }

  private List<Prediction> onFreshSubjects(FeatureTable table, long seed) {
    int[] train = table.design().internal();
    int[] test = Arrays.copyOfRange(table.design().all(), train.length, table.design().size());
    FoldFitter.Fit fit =
        new FoldFitter(pipeline, table, Protocol.of(ProtocolKind.SUBJECT_KFOLD), workspace)
            .fit(train, List.of(), seed);
    double[][] scores = fit.models().get(0).scores(fit.prepared(test));
    return Prediction.by(
        Level.SUBJECT, Prediction.of(table.design(), new Split(0, 0, train, test), scores));
  }

  /** The cohort, and behind it a large test cohort if there is an effect to measure. */
  private Design design(RandomDesign drawn, Random random) {
    List<RandomDesign.Entry> all = new ArrayList<>(drawn.recordings());
    for (int i = 0; effect != 0 && i < FRESH_SUBJECTS; i++) {
      int label = i % drawn.classes();
      List<RandomDesign.Entry> alike =
          drawn.recordings().stream().filter(each -> each.label() == label).toList();
      all.add(
          new RandomDesign.Entry(
              1000 + i, label, 0, alike.get(random.nextInt(alike.size())).segments(), false));
    }
    List<Member> members = new ArrayList<>();
    for (RandomDesign.Entry each : all) {
      members.add(
          Designs.member(
              members.size(),
              each.subject(),
              "b" + each.batch(),
              each.subject(),
              members.size() >= drawn.recordings().size()));
    }
    return Designs.cut(
        Designs.of(
            drawn.classNames(),
            members,
            all.stream().mapToInt(RandomDesign.Entry::label).toArray()),
        m -> all.get(m).segments());
  }

  private FeatureTable table(Design rows, int width, Random random) {
    Map<String, double[]> traits = new HashMap<>();
    Function<String, double[]> of =
        key ->
            traits.computeIfAbsent(
                key, absent -> DoubleStream.generate(random::nextGaussian).limit(width).toArray());
    float[][] x = new float[rows.size()][width];
    for (int r = 0; r < x.length; r++) {
      Member member = rows.member(r);
      double[] person = of.apply(member.subject());
      double[] day = of.apply(member.recording());
      for (int c = 0; c < width; c++) {
        double shift = rows.label(r) * effect / Math.sqrt(width);
        x[r][c] = (float) (shift + 0.8 * person[c] + 0.6 * day[c] + 0.5 * random.nextGaussian());
      }
    }
    List<Column> columns = Collections.nCopies(width, new Column("x", "x", List.of()));
    return FeatureTable.of(rows, columns, x);
  }
}
