package org.topofm.result.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.commons.lang3.ArrayUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.InnerFold;
import org.topofm.model.learn.LabelledRows;
import org.topofm.model.learn.classifier.Classifier;
import org.topofm.model.learn.classifier.Model;
import org.topofm.model.learn.step.FoldStep;
import org.topofm.model.learn.step.RowTransform;
import org.topofm.model.learn.step.TrainingTable;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.dataset.FeatureTable;
import org.topofm.table.extract.FoldValues;

/**
 * Fits a pipeline to some rows of its table. Every fitted number comes from here, and from them.
 *
 * @param protocol decides what inner folds keep together
 * @param tuned whether the classifiers may use inner folds
 */
public record FoldFitter(
    Pipeline pipeline, FeatureTable table, Protocol protocol, Listener listener, boolean tuned) {
  /** A fitter for one training set, whose classifiers use inner folds if they can. */
  public FoldFitter(Pipeline pipeline, FeatureTable table, Protocol protocol, Listener listener) {
    this(pipeline, table, protocol, listener, true);
  }

  /**
   * The fitter for some splits, whose scores will be pooled. A threshold moves a fold's scores, so
   * if a class is too small for inner folds in one split, none has them.
   */
  public FoldFitter across(List<Split> splits, long seed) {
    boolean possible =
        splits.stream()
            .noneMatch(
                split ->
                    protocol
                        .inner(
                            table.design(), split.train(), Classifier.INNER_FOLDS, split.seed(seed))
                        .isEmpty());
    return new FoldFitter(pipeline, table, protocol, listener, possible);
  }

  /**
   * What one fold fitted.
   *
   * @param values the table that it saw, which is its own if it fitted norms or the network
   * @param models one for each of the pipeline's classifiers
   */
  public record Fit(
      Design design, FoldValues.Fixed values, List<RowTransform> steps, List<Model> models) {
    /** Some rows of the table as the classifiers take them. */
    public float[][] prepared(int[] rows) {
      return prepared(rows, Floats.rows(values.x(), rows));
    }

    /** The same, if those rows had other values. */
    float[][] prepared(int[] rows, float[][] others) {
      return RowTransform.applyAll(steps, others, design.facts(rows));
    }
  }

  /**
   * Fits on {@code train}.
   *
   * @param given the first steps, if they were fitted beforehand
   */
  public Fit fit(int[] train, List<RowTransform> given, long seed) {
    FoldValues.Fixed values =
        protocol.ownModels()
            ? table.values().forOwnModel(table.design(), train, seed)
            : table.values().forFold(table.design(), train, seed);
    List<RowTransform> steps = new ArrayList<>(given);
    LabelledRows rows = prepare(values.x(), train, steps(), steps, seed, listener);
    Map<Integer, List<InnerFold>> byCount = new HashMap<>();
    IntFunction<List<InnerFold>> inner =
        wanted ->
            byCount.computeIfAbsent(
                wanted,
                count ->
                    innerSplits(values, train, count, seed).stream()
                        .map(
                            split ->
                                new InnerFold(
                                    refitted(values.x(), train, rows, split, given, seed),
                                    Indices.positions(split.train(), train),
                                    Indices.positions(split.test(), train)))
                        .toList());
    List<Model> models = new ArrayList<>();
    for (Classifier classifier : pipeline.learning().classifiers()) {
      models.add(classifier.fit(rows, pipeline.learning().calibration(), inner, seed, listener));
    }
    return new Fit(table.design(), values, steps, models);
  }

  /** A network that the fold tuned has seen the labels of all but its validation subjects. */
  private List<Split> innerSplits(FoldValues.Fixed values, int[] train, int count, long seed) {
    if (values.validation().length > 0) {
      return List.of(
          new Split(
              0, 0, ArrayUtils.removeElements(train, values.validation()), values.validation()));
    }
    return tuned ? protocol.inner(table.design(), train, count, seed) : List.of();
  }

  /**
   * The training rows as an inner fold may see them: as they are, unless a step of the fold read
   * labels.
   */
  private Supplier<LabelledRows> refitted(
      float[][] x,
      int[] train,
      LabelledRows rows,
      Split inner,
      List<RowTransform> given,
      long seed) {
    if (steps().stream().skip(given.size()).noneMatch(FoldStep::readsLabels)) {
      return () -> rows;
    }
    List<RowTransform> steps = new ArrayList<>(given);
    prepare(x, inner.train(), steps(), steps, seed, Listener.SILENT);
    return () ->
        rows.withRows(
            RowTransform.applyAll(steps, Floats.rows(x, train), table.design().facts(train)));
  }

  private List<FoldStep> steps() {
    return pipeline.steps(table.regressors());
  }

  /**
   * Fits the steps that choose columns, and any before them, on every row, test rows too, as some
   * papers did.
   */
  List<RowTransform> chooseOnAllData(long seed) {
    if (pipeline.finetunes()) {
      throw new BadInputException(
          pipeline.name(),
          "a network that is fine-tuned in each fold has no columns to select on all data",
          "remove select-on");
    }
    List<FoldStep> steps = steps();
    List<FoldStep> choosing =
        steps.subList(0, 1 + steps.stream().map(FoldStep::chooses).toList().lastIndexOf(true));
    List<RowTransform> fitted = new ArrayList<>();
    int[] all = table.design().all();
    prepare(
        table.values().forFold(table.design(), all, seed).x(),
        all,
        choosing,
        fitted,
        seed,
        listener);
    return fitted;
  }

  /** Takes the rows through the steps, and adds to {@code fitted} those that it lacks. */
  private LabelledRows prepare(
      float[][] x,
      int[] which,
      List<FoldStep> steps,
      List<RowTransform> fitted,
      long seed,
      Listener told) {
    Design design = table.design();
    int classes = design.classes().size();
    ClassWeights weights = pipeline.learning().classWeights();
    int[] units = protocol.units(design, which);
    LabelledRows rows =
        new LabelledRows(
            Floats.rows(x, which),
            design.labels(which),
            design.groups(which),
            classes,
            weights,
            new LabelledRows.Units(
                units, protocol.bySubject() ? design.units(design.level(), which) : units));
    List<double[]> histograms =
        table.histograms().isEmpty()
            ? List.of()
            : Arrays.stream(which).mapToObj(table.histograms()::get).toList();
    TrainingTable seen =
        new TrainingTable(
            pipeline.name(), rows, design.facts(which), table.columns(), histograms, told);
    for (int s = 0; s < steps.size(); s++) {
      if (s == fitted.size()) {
        fitted.add(steps.get(s).fit(seen, seed));
      }
      seen = seen.after(fitted.get(s));
    }
    return seen.rows();
  }
}
