package org.topofm.model.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.io.Digest;
import org.topofm.core.io.Json;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.Norms;
import org.topofm.map.topomap.Scaling;
import org.topofm.network.weights.Tuned;
import org.topofm.network.weights.WeightStore;

/**
 * How a file's values were made, and whom anything in it was fitted on. Exports, folders of maps,
 * norms and tuned weights store it under these names.
 *
 * @param sets the sets or single features; none for pictures from elsewhere
 */
public record Origin(Recipe recipe, List<String> sets, List<Fit> fits) {
  public static final Origin DEFAULT = new Origin(Recipe.DEFAULT, List.of(), List.of());

  public Origin {
    fits = fits.stream().sorted(Comparator.comparing(Fit::part)).toList();
  }

  /** The one among a file's fields, unless the file is of a version that had none. */
  public static Optional<Origin> in(Object where, JsonNode fields) {
    return fields.has("recipe")
        ? Optional.of(Json.whole(where, fields, Origin.class))
        : Optional.empty();
  }

  public static Optional<Origin> of(Object where, Tuned weights) {
    return in(where, weights.origin());
  }

  /**
   * What the named weights supply where nothing says otherwise: their recipe, but for which of the
   * data was chosen.
   */
  public static Optional<Origin> suppliedBy(@Nullable String weights) {
    WeightStore store = WeightStore.standard(Listener.SILENT);
    return of(store.name(weights), store.tuned(weights))
        .map(
            tuned -> {
              SignalOptions.Builder signal = tuned.recipe.signal().toBuilder();
              signal.cleaning = Cleaning.NONE;
              signal.reject = 0;
              signal.overlap = 0;
              return tuned.with(tuned.recipe.with(signal.build())).reusable();
            });
  }

  /** The same for other work, whose weights have a fit of their own. */
  public Origin reusable() {
    return new Origin(recipe.with(recipe.network().untrained(false)), sets, only(Fit.Part.NORMS));
  }

  /** With another recipe. Norms that it has replaced are no longer among the fits. */
  public Origin with(Recipe other) {
    boolean same = other.maps().norms().equals(recipe.maps().norms());
    return new Origin(
        other, sets, fits.stream().filter(fit -> same || fit.part() != Fit.Part.NORMS).toList());
  }

  /** Z-scaled by the norms of another. */
  public Origin scaledAs(Origin norms) {
    return with(recipe.with(recipe.maps().with(norms.recipe.maps().norms())))
        .plus(norms.only(Fit.Part.NORMS));
  }

  public Origin plus(List<Fit> more) {
    return new Origin(
        recipe, sets, Stream.concat(more.stream(), fits.stream()).distinct().toList());
  }

  public List<Fit> only(Fit.Part part) {
    return fits.stream().filter(fit -> fit.part() == part).toList();
  }

  /**
   * The settings that a fitted part depends on, in words, by the names of their flags. A model
   * brings its own.
   */
  public Map<String, String> settings(Fit.Part part) {
    Map<String, String> all = new TreeMap<>();
    SignalOptions signal = recipe.signal();
    MapOptions maps = recipe.maps();
    if (part != Fit.Part.MODEL && !sets.isEmpty()) {
      all.put(
          "band",
          signal.high() == 0
              ? "none"
              : Text.number(signal.low()) + "-" + Text.number(signal.high()));
      all.put("order", String.valueOf(signal.order()));
      all.put("notch", Text.number(signal.notch()));
      all.put("low-pass", Text.number(signal.lowPass()));
      all.put("average-reference", String.valueOf(signal.averageReference()));
      all.put("segment", signal.segment() == 0 ? "whole" : Text.number(signal.segment()));
      all.put("align", signal.trials().aligned() ? "subject" : "none");
      all.put(
          "setting",
          recipe.features().changed().isEmpty()
              ? "none"
              : new TreeMap<>(recipe.features().changed()).toString());
    }
    if (part == Fit.Part.WEIGHTS && !sets.isEmpty()) {
      all.put("set", String.join(",", recipe.features(sets)));
      all.put(
          "layout",
          maps.layout().equals(MapOptions.DEFAULT.layout()) ? "full" : brief(maps.layout()));
      all.put("scaling", maps.scaling().key());
      all.put("range", maps.scaling() == Scaling.FIXED ? brief(maps.ranges()) : "none");
      all.put("norms", maps.norms().equals(Norms.NONE) ? "none" : brief(maps.norms()));
      all.put("colours", maps.style().colours().key());
      all.put("interpolation", maps.style().interpolation().key());
    }
    if (part == Fit.Part.WEIGHTS) {
      all.put("size", String.valueOf(maps.style().size()));
      all.put("stage", String.valueOf(recipe.network().stage()));
    }
    return all;
  }

  /** A name for a setting that is too long to show. */
  private static String brief(Object value) {
    return "#" + new Digest().add(Json.compact(value)).hex().substring(0, 8);
  }
}
