package org.topofm.input.cohort;

import java.util.List;
import java.util.stream.Stream;

/** The subjects, and the digests of the recordings, that something was fitted on. */
public record Seen(List<String> subjects, List<String> digests) {
  public static final Seen NOBODY = new Seen(List.of(), List.of());

  public Seen plus(Seen more) {
    return new Seen(joined(subjects, more.subjects), joined(digests, more.digests));
  }

  private static List<String> joined(List<String> some, List<String> more) {
    return Stream.concat(some.stream(), more.stream()).distinct().sorted().toList();
  }
}
