package org.topofm.input.cohort.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.topofm.core.Groups;
import org.topofm.core.Keyed;
import org.topofm.core.Text;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Traits;

/** How to read one subject's name in two class folders: one person, or numbering that restarts. */
public enum Namesakes implements Keyed {
  /** Two subjects who share their fold, which is safe under either reading. */
  UNKNOWN,
  SAME,
  DIFFERENT;

  /** Applies this reading to the items of class folders, and notes what it assumed. */
  List<Listing.Item> settle(List<Listing.Item> items, Set<String> notes) {
    Function<Listing.Item, String> name = item -> Text.lower(item.id().subject());
    Map<String, List<Listing.Item>> shared = Groups.sorted(items, name);
    shared
        .values()
        .removeIf(
            sameName -> sameName.stream().map(item -> item.id().label()).distinct().count() < 2);
    if (!shared.isEmpty()) {
      notes.add(note(Text.some(shared.keySet())));
    }
    List<Listing.Item> settled = new ArrayList<>();
    for (Listing.Item item : items) {
      List<Listing.Item> sameName = shared.get(name.apply(item));
      RecordingId id = item.id();
      if (sameName == null) {
        settled.add(item);
      } else if (this == SAME) {
        settled.add(item.with(id.ofSubject(sameName.get(0).id().subject()), item.traits()));
      } else {
        Traits traits = new Traits(this == UNKNOWN ? name.apply(item) : "", item.traits().facts());
        settled.add(item.with(id.ofSubject(id.label() + "_" + id.subject()), traits));
      }
    }
    return settled;
  }

  private String note(String names) {
    String start = "The same subject names stand in several classes (" + names + "). ";
    return start
        + switch (this) {
          case SAME -> "Each is taken as one person; --namesakes different changes that.";
          case DIFFERENT -> "They are taken as different people, and named with their class.";
          case UNKNOWN ->
              "Each may be one person, or numbering that starts again, so they are named with their"
                  + " class and kept in one fold. Say which with --namesakes same or --namesakes"
                  + " different.";
        };
  }
}
