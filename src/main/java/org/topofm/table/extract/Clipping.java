package org.topofm.table.extract;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.cache.Store;
import org.topofm.core.math.Indices;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.Crop;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.recording.ChannelSummary;

/**
 * The channels of a recording that are clipped, or stuck at the amplifier's limit. Their segments
 * are kept, so that stored models predict as they did.
 *
 * @param shares how much of each such channel is at a limit
 */
public record Clipping(String recording, Map<String, Double> shares) {
  /** In the seconds that {@code crop} keeps. There is none where the samples are not at hand. */
  public static Clipping of(CohortEntry entry, List<String> channels, Crop crop, Store store) {
    List<String> names = entry.header().among(channels);
    double[] found =
        entry
            .table(
                store,
                "clipping",
                String.join("\n", names) + Cleaning.NONE.with(crop).key(),
                recording ->
                    new double[][] {
                      ChannelSummary.of(crop.apply(recording), entry.header().indices(names))
                          .stream()
                          .mapToDouble(ChannelSummary::clipped)
                          .toArray()
                    })
            .map(table -> table[0])
            .orElse(new double[0]);
    Map<String, Double> shares = new TreeMap<>();
    Arrays.stream(Indices.where(found.length, c -> found[c] > 0))
        .forEach(c -> shares.put(names.get(c), found[c]));
    return new Clipping(entry.id().name(), shares);
  }

  /** Warns of all in one line, the worst first. */
  public static void tell(List<Clipping> all, Listener listener) {
    List<String> clipped =
        all.stream()
            .filter(each -> !each.shares.isEmpty())
            .sorted(
                Comparator.comparingDouble(
                        (Clipping each) -> -Collections.max(each.shares.values()))
                    .thenComparing(Clipping::recording))
            .map(each -> each.recording + " (" + each.text() + ")")
            .toList();
    if (!clipped.isEmpty()) {
      listener.warn(
          Text.format(
              "Channels are clipped, or stuck at the amplifier's limit, in %d of %d recordings: %s."
                  + " Those segments are kept; --exclude drops a channel, and reject: auto or"
                  + " --reject auto drops segments that stand out.",
              clipped.size(), all.size(), Text.some(clipped)));
    }
  }

  /** Such as {@code Fp1 for 12% of the time}. */
  public String text() {
    Map.Entry<String, Double> worst =
        Collections.max(shares.entrySet(), Map.Entry.comparingByValue());
    return Text.format("%s for %.1f%% of the time", worst.getKey(), 100 * worst.getValue())
        + (shares.size() > 1 ? ", and " + (shares.size() - 1) + " more" : "");
  }
}
