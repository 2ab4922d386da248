package org.topofm.input.cohort;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.Text;

/** The subjects, and the digests of the recordings, that something was fitted on. */
public record Seen(List<String> subjects, List<String> digests) {
  public static final Seen NOBODY = new Seen(List.of(), List.of());

  public static Seen of(List<CohortEntry> entries) {
    return NOBODY.plus(
        new Seen(
            entries.stream().map(entry -> entry.id().subject()).toList(),
            entries.stream().flatMap(entry -> entry.digests().stream()).toList()));
  }

  /**
   * Whether a recording is among them: by its samples or, if names count, by its subject's. A map's
   * file gives its recording's name.
   */
  public Predicate<CohortEntry> among(boolean byName) {
    return among(
        byName,
        entry -> List.of(entry.id().subject(), Text.fileName(entry.id().name())),
        CohortEntry::digests);
  }

  /** The same for anything that has names and digests. */
  public <T> Predicate<T> among(
      boolean byName, Function<T, List<String>> namesOf, Function<T, List<String>> digestsOf) {
    Set<String> names = subjects.stream().map(Text::lower).collect(Collectors.toSet());
    Set<String> known = Set.copyOf(digests);
    return each ->
        (byName && namesOf.apply(each).stream().map(Text::lower).anyMatch(names::contains))
            || (!known.isEmpty() && digestsOf.apply(each).stream().anyMatch(known::contains));
  }

  public Seen plus(Seen more) {
    return new Seen(joined(subjects, more.subjects), joined(digests, more.digests));
  }

  private static List<String> joined(List<String> some, List<String> more) {
    return Stream.concat(some.stream(), more.stream()).distinct().sorted().toList();
  }
}
