package org.topofm.study.config;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topofm.model.pipeline.Origin;

/**
 * A config, and what a user puts in place of its settings. What is null stays the config's.
 *
 * @param config a YAML file, or the name of a built-in one
 */
public record StudyRequest(
    String config, @Nullable Long seed, @Nullable String positive, RecipeRequest recipe) {
  /**
   * The study of a cohort that is read so.
   *
   * @param supplied the recipe of tuned weights. If a pipeline uses them, it gives all pipelines
   *     their defaults, so that they still compare.
   */
  public Config load(ReadRequest reading, Optional<Origin> supplied) {
    Config plain = ConfigReader.load(config);
    boolean uses =
        plain.pipelines().stream().anyMatch(each -> each.deep() && !each.network().untrained());
    return supplied
        .filter(origin -> uses)
        .map(origin -> ConfigReader.load(config, origin.recipe()))
        .orElse(plain)
        .with(seed, positive)
        .mapped(each -> each.with(reading.adjusted(recipe.applied(each.inputs().recipe()))));
  }
}
