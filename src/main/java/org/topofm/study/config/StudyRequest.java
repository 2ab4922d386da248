package org.topofm.study.config;

import org.jspecify.annotations.Nullable;

/**
 * A config, and what a user puts in place of its settings. What is null stays the config's.
 *
 * @param config a YAML file, or the name of a built-in one
 */
public record StudyRequest(
    String config, @Nullable Long seed, @Nullable String positive, RecipeRequest recipe) {
  /** The study of a cohort that is read so. */
  public Config load(ReadRequest reading) {
    return ConfigReader.load(config)
        .with(seed, positive)
        .mapped(
            each ->
                each.with(
                    recipe.applied(each.inputs().recipe()).with(reading.adjusted(each.signal()))));
  }
}
