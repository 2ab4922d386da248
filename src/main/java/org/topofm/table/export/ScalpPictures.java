package org.topofm.table.export;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.topofm.core.BadInputException;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.Units;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.map.figure.ColourScale;
import org.topofm.map.figure.Drawing;
import org.topofm.map.figure.Head;
import org.topofm.map.topomap.MapOptions;
import org.topofm.model.pipeline.Recipe;
import org.topofm.table.extract.RecordingFeatures;

/** Draws single segments as scalp maps for people, in each feature's own unit. */
final class ScalpPictures {
  private final Recipe recipe;
  private final Head head;

  ScalpPictures(Recipe recipe, CohortEntry first) {
    if (!Drawing.possible()) {
      throw new BadInputException(
          "--style scalp", "Java finds no fonts here", "install fontconfig and a font");
    }
    this.recipe = recipe;
    this.head =
        Head.of(recipe.channels(), first.header().montage(recipe.channels()).places())
            .orElseThrow(
                () ->
                    new BadInputException(
                        first.source(),
                        "fewer than three of its channels have a place on the head",
                        "give 10-10 names with --channels or --names, or their places with"
                            + " --positions"));
  }

  /** Each segment's PNG, by its number. The colours span what the recipe's scaling does. */
  IntFunction<byte[]> of(RecordingFeatures extracted, FeatureSets.Pick pick, String signalUnit) {
    String feature = pick.feature();
    double[][] rows = extracted.rows(feature);
    MapOptions.Range fixed = recipe.maps().ranges().get(feature);
    double[] shared =
        switch (recipe.maps().scaling()) {
          case FIXED -> new double[] {requireNonNull(fixed).low(), fixed.high()};
          case RECORDING ->
              extracted
                  .kept(rows)
                  .flatMapToDouble(row -> Arrays.stream(head.shown(recipe.channels(), row)))
                  .toArray();
          default -> new double[0];
        };
    String unit = Units.of(pick, signalUnit);
    return segment -> {
      double[] values = head.shown(recipe.channels(), rows[segment]);
      ColourScale scale = ColourScale.spanning(Arrays.stream(shared.length > 0 ? shared : values));
      return head.drawing(
              extracted.entry().id().name() + ", segment " + segment,
              values,
              scale,
              Units.label(feature, unit))
          .png();
    };
  }
}
