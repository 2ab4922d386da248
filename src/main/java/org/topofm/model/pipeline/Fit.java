package org.topofm.model.pipeline;

import java.util.List;
import java.util.Map;
import org.topofm.core.Keyed;
import org.topofm.feature.profile.Likeness;
import org.topofm.input.cohort.Seen;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.Tuned;

/**
 * One part of a recipe or a model that was fitted to data, and that data.
 *
 * @param settings those of {@link Origin#settings} that it holds for
 */
public record Fit(Part part, Seen seen, Map<String, String> settings, Likeness signal) {
  /** What is fitted. */
  public enum Part implements Keyed {
    WEIGHTS("weights were fine-tuned"),
    NORMS("norms were fitted"),
    MODEL("model was trained");

    /** Words that follow "the" and take "on". */
    public final String made;

    Part(String made) {
      this.made = made;
    }
  }

  /**
   * What some weights were fitted on, and their norms. Those of version 1 know only whom they saw.
   */
  public static List<Fit> of(Backbone weights) {
    Tuned tuned = weights.tuned();
    return Origin.of(weights.name(), tuned)
        .map(Origin::fits)
        .orElse(
            tuned.seen().equals(Seen.NOBODY)
                ? List.of()
                : List.of(new Fit(Part.WEIGHTS, tuned.seen(), Map.of(), Likeness.UNKNOWN)));
  }
}
