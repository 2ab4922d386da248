package org.topofm.table.extract;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.cache.Store;
import org.topofm.feature.profile.Levels;
import org.topofm.feature.profile.Likeness;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.Crop;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Seen;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Recipe;

/**
 * The one place where what was fitted earlier is held against new work, and where such a fit is
 * recorded.
 *
 * @param used how the new work is made
 * @param entries its recordings; none for pictures
 */
public record FitCheck(Origin used, List<CohortEntry> entries, Workspace workspace) {
  /** The record of a part that is fitted to this work. */
  public Fit fit(Fit.Part part) {
    List<Likeness.Sample> samples = samples().stream().flatMap(Optional::stream).toList();
    return new Fit(
        part,
        Seen.of(entries),
        used.settings(part),
        samples.isEmpty()
            ? Likeness.UNKNOWN
            : Likeness.of(samples, used.recipe().signal(), rate(entries.get(0))));
  }

  /**
   * Warns where the settings or the signal differ from those of some fits.
   *
   * @return how each recording differs, in words that follow "has"
   */
  public List<List<String>> check(List<Fit> fits) {
    List<List<String>> differences =
        Stream.<List<String>>generate(ArrayList::new).limit(entries.size()).toList();
    // Norms that came with weights were fitted to the same signal, and would say the same again.
    for (List<Fit> same : Groups.inOrder(fits, Fit::signal).values()) {
      Fit fit = same.get(0);
      checkSettings(fit);
      if (!fit.signal().equals(Likeness.UNKNOWN) && !entries.isEmpty()) {
        checkRateAndChannels(fit);
        checkSignal(fit, differences);
      }
    }
    return differences;
  }

  private void checkSettings(Fit fit) {
    Map<String, String> now = used.settings(fit.part());
    Map<String, String> usual =
        new Origin(Recipe.DEFAULT, List.of("time", "nonlinear"), List.of()).settings(fit.part());
    List<String> kept = new ArrayList<>();
    List<String> changed = new ArrayList<>();
    new TreeMap<>(fit.settings())
        .forEach(
            (key, then) -> {
              String given = now.getOrDefault(key, then);
              if (key.equals("set")
                  ? !Text.split(then, ",").containsAll(Text.split(given, ","))
                  : !given.equals(then)) {
                changed.add(key + " " + then + ", not " + given);
              } else if (now.containsKey(key) && !given.equals(usual.get(key))) {
                kept.add(key + " " + given);
              }
            });
    if (!kept.isEmpty() && fit.part() == Fit.Part.WEIGHTS) {
      workspace.note(
          "These settings are those that the weights were fine-tuned with, which hold unless others"
              + " are given: "
              + String.join("; ", kept)
              + ".");
    }
    if (!changed.isEmpty()) {
      workspace.warn(
          "The "
              + fit.part().made
              + " with other settings, and may not suit these: "
              + String.join("; ", changed)
              + ".");
    }
  }

  private void checkRateAndChannels(Fit fit) {
    double rate = fit.signal().rate();
    if (entries.stream().anyMatch(entry -> Math.abs(rate(entry) / rate - 1) > 0.01)) {
      workspace.warn(
          Text.format(
              "The %s at %2$s Hz, and most features depend on the rate. Pass --resample %2$s.",
              fit.part().made, Text.number(rate)));
    }
    Set<String> then = fit.signal().channels().keySet();
    if (fit.part() == Fit.Part.WEIGHTS && !then.equals(Set.copyOf(used.recipe().channels()))) {
      workspace.warn(
          "The " + fit.part().made + " on maps of other channels: " + Text.some(then) + ".");
    }
  }

  private void checkSignal(Fit fit, List<List<String>> differences) {
    List<Optional<Likeness.Sample>> samples = samples();
    Optional<String> ofAll =
        fit.signal().sharedDifference(samples.stream().flatMap(Optional::stream).toList());
    Map<String, List<String>> having = new LinkedHashMap<>();
    for (int e = 0; e < entries.size(); e++) {
      List<String> own = samples.get(e).map(fit.signal()::differences).orElse(List.of());
      for (String difference : Stream.concat(own.stream(), ofAll.stream()).distinct().toList()) {
        having
            .computeIfAbsent(difference, key -> new ArrayList<>())
            .add(entries.get(e).id().name());
        differences.get(e).add(difference);
      }
    }
    having.forEach(
        (difference, names) ->
            workspace.warn(
                Text.format(
                    "Beside the recordings that the %s on, %d of these %d %s %s: %s.",
                    fit.part().made,
                    names.size(),
                    entries.size(),
                    names.size() == 1 ? "has" : "have",
                    difference,
                    Text.some(names))));
  }

  private double rate(CohortEntry entry) {
    return used.recipe().signal().rate(entry.header().rate());
  }

  private List<Optional<Likeness.Sample>> samples() {
    return workspace
        .workers()
        .map(entries.size(), e -> sample(entries.get(e), used.recipe(), workspace.store()));
  }

  /** A recording's levels, where its samples or the cache have them. */
  public static Optional<Likeness.Sample> sample(CohortEntry entry, Recipe recipe, Store store) {
    List<String> names = entry.header().among(recipe.channels());
    Crop crop = recipe.signal().cleaning().crop();
    return entry
        .table(
            store,
            "levels",
            String.join("\n", names) + Cleaning.NONE.with(crop).key(),
            recording -> Levels.table(crop.apply(recording), entry.header().indices(names)))
        .flatMap(Levels::fromTable)
        .map(levels -> new Likeness.Sample(names, levels));
  }
}
