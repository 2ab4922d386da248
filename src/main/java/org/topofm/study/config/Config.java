package org.topofm.study.config;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Names;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.learn.classifier.Classifier;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.study.control.ControlKind;

/**
 * A study.
 *
 * @param text the YAML, for provenance
 * @param positive the positive class, or empty for the default
 * @param pairs the pipelines to compare: those listed, and each {@code deep-X} with {@code
 *     handcrafted-X}
 * @param best the pipelines among which inner folds choose; empty for no such choice
 * @param permutations how many label permutations make the p-value; 0 for none
 * @param learningCurve the numbers of training subjects on which the headline and its twin are
 *     fitted again
 */
public record Config(
    String name,
    String description,
    String text,
    String positive,
    long seed,
    List<Pipeline> pipelines,
    List<List<String>> pairs,
    List<String> best,
    List<ControlKind> controls,
    int permutations,
    List<Integer> learningCurve) {

  /** The same study with the seed and the positive class that flags gave, where they did. */
  public Config with(@Nullable Long otherSeed, @Nullable String otherPositive) {
    return copy(
        Objects.requireNonNullElse(otherSeed, seed),
        Objects.requireNonNullElse(otherPositive, positive),
        pipelines);
  }

  /** The same study with each pipeline changed. */
  public Config mapped(UnaryOperator<Pipeline> change) {
    return copy(seed, positive, pipelines.stream().map(change).toList());
  }

  private Config copy(long otherSeed, String otherPositive, List<Pipeline> others) {
    return new Config(
        name,
        description,
        text,
        otherPositive,
        otherSeed,
        others,
        pairs,
        best,
        controls,
        permutations,
        learningCurve);
  }

  /**
   * Whether two evaluations are a pair: of one classifier or, if none is shared, of their first.
   */
  public boolean compares(Evaluation a, Evaluation b) {
    if (!pairs.contains(List.of(a.pipeline(), b.pipeline()))) {
      return false;
    }
    List<String> firsts = classifiers(a);
    List<String> other = classifiers(b);
    return Collections.disjoint(firsts, other)
        ? a.classifier().equals(firsts.get(0)) && b.classifier().equals(other.get(0))
        : a.classifier().equals(b.classifier());
  }

  private List<String> classifiers(Evaluation evaluation) {
    return pipeline(evaluation.pipeline()).learning().classifiers().stream()
        .map(Classifier::name)
        .toList();
  }

  /**
   * The one that a pipeline is compared with under a protocol, its namesake of the other kind
   * before any.
   */
  public Optional<Pipeline> twin(Pipeline pipeline, Protocol protocol) {
    UnaryOperator<String> stem = name -> name.replaceFirst("^(deep|handcrafted)-", "");
    return pipelines.stream()
        .filter(other -> other.protocols().contains(protocol))
        .filter(
            other ->
                pairs.contains(List.of(pipeline.name(), other.name()))
                    || pairs.contains(List.of(other.name(), pipeline.name())))
        .min(
            Comparator.comparing(
                other -> !stem.apply(other.name()).equals(stem.apply(pipeline.name()))));
  }

  /** The pipeline of this name, or the first. */
  public Pipeline pipeline(@Nullable String wanted) {
    List<String> names = pipelines.stream().map(Pipeline::name).toList();
    return pipelines.get(
        wanted == null ? 0 : names.indexOf(Names.require(name, "pipeline", wanted, names)));
  }

  /** Whether every pipeline rebuilds bad channels. */
  public boolean repairs() {
    return pipelines.stream().allMatch(each -> each.signal().cleaning().repair());
  }
}
