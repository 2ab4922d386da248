package org.topofm.api;

import org.jspecify.annotations.Nullable;
import org.topofm.study.config.RecipeRequest;
import org.topofm.study.config.StudyRequest;

/**
 * A config, and what to put in place of its settings. Each method does what the command line's flag
 * of its name does, and returns this object.
 *
 * <pre>{@code
 * topofm.study(new StudyOptions("recommended").seed(1).testData(other), data, out);
 * }</pre>
 */
public final class StudyOptions {
  @Nullable String pipeline;
  @Nullable EegData testData;
  private final String config;
  private @Nullable Long seed;
  private @Nullable String positive;
  private RecipeRequest recipe = RecipeRequest.NONE;

  /** For a built-in config or a YAML file. */
  public StudyOptions(String config) {
    this.config = config;
  }

  public StudyOptions seed(long number) {
    seed = number;
    return this;
  }

  public StudyOptions positive(String label) {
    positive = label;
    return this;
  }

  public StudyOptions stage(int number) {
    recipe = recipe.with("stage", number);
    return this;
  }

  public StudyOptions pooling(int parts) {
    recipe = recipe.with("pooling", parts);
    return this;
  }

  /** For {@code train} and {@code finetune}. */
  public StudyOptions pipeline(String name) {
    pipeline = name;
    return this;
  }

  /** For {@code study}. */
  public StudyOptions testData(EegData cohort) {
    testData = cohort;
    return this;
  }

  StudyRequest request() {
    return new StudyRequest(config, seed, positive, recipe);
  }
}
