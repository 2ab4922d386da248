package org.topofm.table.dataset;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Names;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.Traits;
import org.topofm.table.extract.CheckedCohort;

/**
 * The main cohort and a separate test cohort as one.
 *
 * @param external the test cohort's subjects
 */
public record TestCohort(CheckedCohort data, Set<String> external) {
  public static TestCohort join(
      CheckedCohort main, @Nullable CheckedCohort test, Listener listener) {
    if (test == null) {
      return new TestCohort(main, Set.of());
    }
    if (test.cohort().level() != main.cohort().level()) {
      throw new BadInputException(
          test.cohort().source(),
          Text.format(
              "its classes are those of %ss, and the main cohort's those of %ss",
              test.cohort().level().key(), main.cohort().level().key()),
          "read both with the same --events");
    }
    test.cohort()
        .classes()
        .forEach(
            label ->
                Names.require(test.cohort().source(), "class", label, main.cohort().classes()));
    List<String> shared =
        test.cohort().subjects().stream()
            .filter(Set.copyOf(main.cohort().subjects())::contains)
            .toList();
    List<String> notes = new ArrayList<>(main.cohort().notes());
    test.cohort().notes().stream()
        .filter(note -> !Remarks.warns(note))
        .forEach(note -> notes.add("In the test cohort: " + note));
    if (!shared.isEmpty()) {
      notes.add(
          "Both cohorts have subjects named "
              + Text.some(shared)
              + ". They are taken as different people; if they are the same, the test is not on"
              + " unseen subjects.");
      listener.warn(notes.get(notes.size() - 1));
    }
    String prefix = shared.isEmpty() ? "" : "test_";
    List<CohortEntry> entries = new ArrayList<>();
    for (CohortEntry entry : test.entries()) {
      RecordingId id = entry.id();
      id = new RecordingId(prefix + id.name(), prefix + id.subject(), id.label(), id.batch());
      entries.add(entry.with(id, new Traits("", entry.traits().facts())));
    }
    Cohort both =
        new Cohort(
            main.cohort().source(),
            Stream.concat(main.entries().stream(), entries.stream()).toList(),
            Stream.concat(main.cohort().problems().stream(), test.cohort().problems().stream())
                .toList(),
            notes,
            main.cohort().level());
    return new TestCohort(
        main.with(both),
        entries.stream().map(entry -> entry.id().subject()).collect(Collectors.toSet()));
  }
}
