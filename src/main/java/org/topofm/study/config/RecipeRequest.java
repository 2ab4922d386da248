package org.topofm.study.config;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Text;
import org.topofm.model.pipeline.Recipe;

/**
 * What flags or calls put in place of a recipe's settings. They are read as a config's are.
 *
 * @param settings each as a config of that one key, in the order in which they were given
 */
public record RecipeRequest(List<Setting> settings) {
  public static final RecipeRequest NONE = new RecipeRequest(List.of());

  /**
   * With the flag {@code --key}, which a config has at this path, such as {@code signal.band}. Null
   * is not given.
   */
  public RecipeRequest with(String path, @Nullable Object value) {
    return value == null
        ? this
        : with("--" + path.replaceFirst(".*\\.", ""), Text.split(path, "\\."), value.toString());
  }

  /** With a flag that has another name than its key. It refuses a bad value at once. */
  public RecipeRequest with(String flag, List<String> path, String value) {
    Setting setting = Setting.ofFlag(flag, path, value);
    new RecipeReader(Path.of("")).read(setting, Recipe.DEFAULT);
    return new RecipeRequest(Stream.concat(settings.stream(), Stream.of(setting)).toList());
  }

  public Recipe applied(Recipe base) {
    Recipe recipe = base;
    for (Setting setting : settings) {
      recipe = new RecipeReader(Path.of("")).read(setting, recipe);
    }
    return recipe;
  }
}
