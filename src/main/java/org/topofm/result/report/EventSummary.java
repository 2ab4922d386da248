package org.topofm.result.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.ClassList;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.Window;

/** The events of a cohort by name, for {@code inspect}. */
public record EventSummary(List<Kind> kinds, List<String> notes) {
  private static final int MOST_LINES = 30;
  private static final int MOST_CLASSES = 8;

  /** Events of this many seconds are cut into segments, and need no window. */
  private static final double LONG = 10;

  /** Events of at most this many seconds may be stimuli. */
  private static final double BRIEF = 1;

  /** Events that are fewer seconds apart leave no time for a task. */
  private static final double RAPID = 2.5;

  /** The events of one name, with the least and the greatest of their durations in seconds. */
  public record Kind(String name, int count, int recordings, double shortest, double longest) {
    Kind plus(Kind more) {
      return new Kind(
          name,
          count + more.count,
          recordings + more.recordings,
          Math.min(shortest, more.shortest),
          Math.max(longest, more.longest));
    }
  }

  static EventSummary of(Events events) {
    List<Kind> kinds = new ArrayList<>();
    Groups.sorted(events.all(), Event::name)
        .forEach(
            (name, named) -> {
              DoubleSummaryStatistics seconds =
                  named.stream().mapToDouble(Event::duration).summaryStatistics();
              kinds.add(new Kind(name, named.size(), 1, seconds.getMin(), seconds.getMax()));
            });
    return new EventSummary(kinds, events.notes());
  }

  static EventSummary joined(List<EventSummary> all) {
    Map<String, Kind> kinds = new TreeMap<>();
    all.forEach(each -> each.kinds.forEach(kind -> kinds.merge(kind.name, kind, Kind::plus)));
    return new EventSummary(
        List.copyOf(kinds.values()),
        all.stream().flatMap(each -> each.notes.stream()).distinct().toList());
  }

  /** A table of the commonest events; nothing if there are none. */
  public List<String> lines() {
    List<Kind> shown = commonest(MOST_LINES);
    String layout =
        "%-"
            + shown.stream().mapToInt(kind -> Text.brief(kind.name).length()).reduce(5, Math::max)
            + "s  %7s  %10s  %s";
    List<String> lines =
        new ArrayList<>(
            shown.isEmpty()
                ? List.of()
                : List.of("", Text.format(layout, "event", "count", "recordings", "seconds")));
    for (Kind kind : shown) {
      String seconds =
          Stream.of(kind.shortest, kind.longest)
              .map(each -> Text.number(Math.rint(1000 * each) / 1000))
              .distinct()
              .collect(Collectors.joining(" to "));
      lines.add(Text.format(layout, Text.brief(kind.name), kind.count, kind.recordings, seconds));
    }
    if (shown.size() < kinds.size()) {
      lines.add("... and " + (kinds.size() - shown.size()) + " rarer ones, which --json lists");
    }
    return lines;
  }

  /** A built-in config that suits some events, and the flags that would study them. */
  public record Suggestion(String config, List<String> flags) {}

  /**
   * How the commonest events of so many seconds of signal might be studied; not at all unless two
   * of them repeat.
   */
  public List<Suggestion> suggestions(double seconds) {
    List<Kind> repeated =
        commonest(MOST_CLASSES).stream().filter(kind -> kind.count > kind.recordings).toList();
    if (repeated.size() < 2) {
      return List.of();
    }
    double shortest = repeated.stream().mapToDouble(Kind::shortest).min().orElseThrow();
    String list = ClassList.of(repeated.stream().map(Kind::name).toList());
    // With a comma at its end, a list cannot pass for the name of a table.
    String names = EventChoice.namesTable(list) ? list + "," : list;
    if (shortest >= LONG) {
      return List.of(new Suggestion("compact-maps", List.of("--events", names)));
    }
    Suggestion evoked = new Suggestion("evoked", List.of("--events", names, "--window=-0.2:0.8"));
    Suggestion imagery =
        new Suggestion(
            "imagery",
            List.of(
                "--events",
                names,
                "--window",
                new Window(0, Math.max(1, Math.floor(shortest))).text()));
    boolean rapid = seconds / repeated.stream().mapToInt(Kind::count).sum() < RAPID;
    // A brief event with time after it may be a stimulus, or the cue of a task.
    return shortest > BRIEF ? List.of(imagery) : rapid ? List.of(evoked) : List.of(evoked, imagery);
  }

  private List<Kind> commonest(int most) {
    return kinds.stream()
        .sorted(Comparator.comparingInt(kind -> -kind.count))
        .limit(most)
        .sorted(Comparator.comparing(Kind::name))
        .toList();
  }
}
