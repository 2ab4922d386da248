package org.topofm.input.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.input.montage.Electrodes;

/**
 * What the files beside a recording say of it, as BIDS keeps them.
 *
 * @param channels the names of all its channels, in order; or none
 * @param annotations its bad stretches and boundaries
 * @param events if there are any, they stand in for those of the file itself
 */
public record Sidecars(List<String> channels, List<Event> annotations, List<Event> events) {
  public static final Sidecars NONE = new Sidecars(List.of(), List.of(), List.of());

  /** With the rows of a table of events. MNE-BIDS keeps a recording's annotations among them. */
  public static Sidecars of(List<String> channels, List<Event> listed) {
    Predicate<Event> spoils =
        event -> event.name().matches("BAD.*|(?i)bad([^a-z].*)?|edge.boundary");
    return new Sidecars(
        channels,
        listed.stream().filter(spoils).toList(),
        listed.stream().filter(spoils.negate()).toList());
  }

  public Sidecars withEvents(List<Event> others) {
    return new Sidecars(channels, annotations, others);
  }

  /** Gives a recording, whose rate is set, these names and annotations. */
  public void applyTo(RawRecording raw) {
    annotations.forEach(raw::annotate);
    List<String> listed = keys(channels);
    List<String> stored = keys(raw.labels);
    int[] shared = Indices.where(listed.size(), c -> stored.contains(listed.get(c)));
    if (shared.length == listed.size()) {
      return;
    }
    if (listed.size() == raw.channels
        && Arrays.stream(shared).allMatch(c -> stored.get(c).equals(listed.get(c)))) {
      raw.notes.add(
          new Guess(
                  "The channels take the names of channels.tsv, in its order",
                  "it lists as many as the recording has, and "
                      + shared.length
                      + " of them under the same name in the same place",
                  "--channels",
                  2 * shared.length > listed.size())
              .remark());
      raw.rename(channels);
    } else {
      List<String> unknown = new ArrayList<>(channels);
      unknown.removeIf(name -> stored.contains(key(name)));
      raw.notes.add(
          Remarks.warning(
              "channels.tsv lists channels that the recording lacks ("
                  + Text.some(unknown)
                  + "), so it may be another recording's. --exclude leaves out channels by the"
                  + " recording's names."));
    }
  }

  private static List<String> keys(List<String> names) {
    return names.stream().map(Sidecars::key).toList();
  }

  private static String key(String name) {
    return Text.lower(Electrodes.canonical(name));
  }
}
