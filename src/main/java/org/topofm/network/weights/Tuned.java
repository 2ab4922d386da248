package org.topofm.network.weights;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.List;
import org.topofm.input.cohort.Seen;

/**
 * What a weight file says of its fine-tuning.
 *
 * @param outputs the name of each of its head's logits; none before version 2
 * @param origin how its pictures were made, as the {@code Origin} of a later package; empty before
 *     version 2
 */
public record Tuned(Seen seen, List<String> outputs, JsonNode origin) {
  public static final Tuned NOT = on(Seen.NOBODY);

  /** Where only the people are known. */
  public static Tuned on(Seen seen) {
    return new Tuned(seen, List.of(), JsonNodeFactory.instance.objectNode());
  }
}
