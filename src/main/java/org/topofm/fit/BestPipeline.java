package org.topofm.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.dataset.FeatureTable;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.Prediction;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.Split;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.learn.Folds;

/**
 * Scores the act of picking the best pipeline: each outer fold picks by the AUC in inner folds of
 * its training subjects.
 */
public final class BestPipeline {

  private static final int FOLDS = 3;

  private final Protocol protocol;

  /** By pipeline, then outer fold: each classifier's inner AUC. */
  private final Map<String, Map<Integer, double[]>> scores = new ConcurrentHashMap<>();

  /** A choice under the first repeat of {@code protocol}. */
  public BestPipeline(Protocol protocol) {
    this.protocol = protocol;
  }

  public void score(CrossValidation validation) {
    FeatureTable data = validation.data();
    FoldFitter trainer = new FoldFitter(validation.pipeline(), data, validation.lab().workspace());
    List<Split> outer =
        validation.lab().splits(protocol.withRepeats(1), data.rows(), validation.seed());
    validation
        .lab()
        .workspace()
        .workers()
        .forEach(
            outer.size(),
            CrossValidation.bytesPerFit(data.rows().size(), data.columns().size()),
            o -> {
              int[] train = outer.get(o).train();
              long seed = outer.get(o).seed(validation.seed());
              List<List<List<Prediction>>> folds =
                  Folds.inner(data.rows().labels(train), data.rows().groups(train), FOLDS, seed)
                      .stream()
                      .map(
                          held -> {
                            Split inner =
                                new Split(
                                    0,
                                    0,
                                    Folds.side(train, held, false),
                                    Folds.side(train, held, true));
                            return validation.predict(
                                inner, trainer.fit(inner.train(), true, null, seed));
                          })
                      .toList();
              scores
                  .computeIfAbsent(validation.pipeline().name(), name -> new ConcurrentHashMap<>())
                  .put(
                      outer.get(o).fold(),
                      IntStream.range(0, validation.pipeline().classifiers().size())
                          .mapToDouble(
                              c ->
                                  folds.isEmpty()
                                      ? 0
                                      : Metric.AUC.of(
                                          Prediction.bySubject(
                                              folds.stream()
                                                  .flatMap(fold -> fold.get(c).stream())
                                                  .toList())))
                          .toArray());
            });
  }

  /** The held-out predictions of each fold's pick. {@code chosen} hears which that was. */
  public Optional<TrialPredictions> outcome(
      List<TrialPredictions> outcomes, BiConsumer<Integer, Trial> chosen) {
    SortedMap<Integer, Map.Entry<TrialPredictions, Double>> picks = new TreeMap<>();
    Map<String, Integer> position = new HashMap<>();
    for (TrialPredictions outcome : outcomes) {
      Map<Integer, double[]> own = scores.get(outcome.trial().pipeline());
      if (own != null && outcome.trial().protocol().equals(protocol.name())) {
        int classifier = position.merge(outcome.trial().pipeline(), 1, Integer::sum) - 1;
        own.forEach(
            (fold, aucs) ->
                picks.merge(
                    fold,
                    Map.entry(outcome, aucs[classifier]),
                    (a, b) -> b.getValue() > a.getValue() ? b : a));
      }
    }
    picks.forEach((fold, pick) -> chosen.accept(fold, pick.getKey().trial()));
    List<Prediction> predictions =
        picks.entrySet().stream()
            .flatMap(
                pick ->
                    pick.getValue().getKey().predictions().stream()
                        .filter(
                            prediction ->
                                prediction.repeat() == 0 && prediction.fold() == pick.getKey()))
            .toList();
    String weights =
        picks.values().stream()
            .map(pick -> pick.getKey().trial().weights())
            .filter(name -> !name.isEmpty())
            .distinct()
            .collect(Collectors.joining("; "));
    return picks.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new TrialPredictions(
                new Trial(Trial.PICKED, "chosen", protocol.name(), true, true, false, weights, ""),
                predictions));
  }
}
