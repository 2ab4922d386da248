package org.topofm.input.recording;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Text;

/**
 * Matches the names that a user gave to those of a recording's events. A closer match beats a
 * looser one, both among the names and among the events.
 *
 * @param classes by the user's names
 */
public record EventNames(Map<String, String> classes) {
  /** From the loosest to the closest. */
  private enum Match {
    NONE,
    /** One of the others, but for letter case or a full stop. */
    OTHER_CASE,
    /** {@code S1} is a part of {@code Stimulus/S 1}. */
    PART,
    /** But for commas and equals signs. */
    LETTERS,
    /** But for spaces. */
    WHOLE
  }

  /** The class of each of these events that is chosen. */
  Map<String, String> labels(Object where, List<String> events, Consumer<String> remarks) {
    Map<String, List<String>> fitting = new HashMap<>();
    for (String name : classes.keySet()) {
      List<String> own = closest(events, event -> match(name, event));
      own.forEach(event -> fitting.computeIfAbsent(event, key -> new ArrayList<>()).add(name));
      List<String> passed =
          events.stream()
              .filter(
                  event -> fits(name, event) && !own.contains(event) && !classes.containsKey(event))
              .toList();
      if (!passed.isEmpty()) {
        boolean alike = passed.stream().anyMatch(event -> match(name, event) == Match.OTHER_CASE);
        remarks.accept(
            new Guess(
                    "The name " + name + " does not choose " + Text.some(passed),
                    alike
                        ? "another event is spelt just as it is"
                        : "it is another event's whole name",
                    "those names to --events too",
                    !alike)
                .remark());
      }
    }
    Map<String, String> labels = new HashMap<>();
    fitting.forEach(
        (event, names) -> {
          List<String> best =
              names.contains(event) ? List.of(event) : closest(names, name -> match(name, event));
          List<String> own = best.stream().map(classes::get).distinct().toList();
          if (own.size() > 1) {
            throw new BadInputException(
                where,
                "its event '" + event + "' fits the classes " + Text.some(own),
                "give --events that event's whole name");
          }
          labels.put(event, own.get(0));
        });
    return labels;
  }

  /** A warning for each name that has chosen events of different kinds, in any recordings. */
  public List<String> doubts(Collection<String> chosen) {
    List<String> doubts = new ArrayList<>();
    for (String name : classes.keySet()) {
      List<String> own =
          chosen.stream()
              .filter(
                  event -> fits(name, event) && (event.equals(name) || !classes.containsKey(event)))
              .toList();
      if (own.stream().map(event -> letters(event.split("/", -1)[0])).distinct().count() > 1) {
        doubts.add(
            Guess.unconfirmed(
                    "The name " + name + " chooses the events " + Text.some(own),
                    "it is a part of each, though they are of different types",
                    "their whole names to --events")
                .remark());
      }
    }
    return doubts;
  }

  /**
   * Gives a cohort's events the same names in every recording. A type that has several values
   * anywhere is named {@code type/value} everywhere.
   */
  public static UnaryOperator<Event> agreed(Stream<Event> ofCohort) {
    Function<Event, String> full =
        event ->
            event.detail().alias().startsWith(event.name() + "/")
                ? event.detail().alias()
                : event.name();
    NavigableSet<String> all = ofCohort.map(full).collect(Collectors.toCollection(TreeSet::new));
    // The names that start with the type and a slash lie before those that go on with a 0.
    return event ->
        !full.apply(event).equals(event.name())
                && all.subSet(event.name() + "/", event.name() + "0").size() > 1
            ? event.byAlias()
            : event;
  }

  /** Whether a name is an event's, or that of one of its parts. */
  public static boolean fits(String name, String event) {
    return match(name, event) != Match.NONE;
  }

  private static List<String> closest(List<String> all, Function<String, Match> match) {
    Match best = all.stream().map(match).max(Comparator.naturalOrder()).orElse(Match.NONE);
    return all.stream().filter(each -> best != Match.NONE && match.apply(each) == best).toList();
  }

  private static Match match(String name, String event) {
    Match asTyped = matchAsTyped(name, event);
    return asTyped == Match.NONE && matchAsTyped(Text.loose(name), Text.loose(event)) != Match.NONE
        ? Match.OTHER_CASE
        : asTyped;
  }

  private static Match matchAsTyped(String name, String event) {
    if (StringUtils.deleteWhitespace(name).equals(StringUtils.deleteWhitespace(event))) {
      return Match.WHOLE;
    }
    if (letters(name).equals(letters(event))) {
      return Match.LETTERS;
    }
    return ("/" + letters(event) + "/").contains("/" + letters(name) + "/")
        ? Match.PART
        : Match.NONE;
  }

  private static String letters(String name) {
    return StringUtils.replaceChars(name, " \t,=", "");
  }
}
