package org.topofm.config;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Names;
import org.topofm.pipeline.Pipeline;

/**
 * A study.
 *
 * @param text the YAML, for provenance
 * @param positive the positive class, or empty for the default
 * @param pairs pipelines to compare, besides each deep one and its twin
 * @param best the pipelines among which inner folds choose; empty for no such choice
 * @param permutations how many label permutations make the p-value; 0 for none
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
    List<String> controls,
    int permutations) {
  /** The quick controls, which run unless a config lists its own. */
  public static final List<String> USUAL_CONTROLS =
      List.of("shuffled-labels", "nuisance", "other-batch", "identity");

  public static final List<String> CONTROLS =
      Stream.concat(USUAL_CONTROLS.stream(), Stream.of("mains-removed", "untrained")).toList();

  public Config withSeed(long other) {
    return new Config(
        name, description, text, positive, other, pipelines, pairs, best, controls, permutations);
  }

  public Config withPositive(String other) {
    return new Config(
        name, description, text, other, seed, pipelines, pairs, best, controls, permutations);
  }

  /** The same study with each pipeline changed. */
  public Config mapped(UnaryOperator<Pipeline> change) {
    return new Config(
        name,
        description,
        text,
        positive,
        seed,
        pipelines.stream().map(change).toList(),
        pairs,
        best,
        controls,
        permutations);
  }

  /** The pipeline of this name, or the first. */
  public Pipeline pipeline(@Nullable String wanted) {
    List<String> names = pipelines.stream().map(Pipeline::name).toList();
    return pipelines.get(
        wanted == null ? 0 : names.indexOf(Names.require(name, "pipeline", wanted, names)));
  }
}
