package org.topofm.input.cohort.source;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.Classes;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.table.EventTable;

/** What {@code --events} changes in a cohort: whose the recordings are, and which are kept. */
public final class TrialListing {
  private static final Pattern RUN = Pattern.compile("(?i)(.*\\d)[_ -]?r(?:un)?\\d+");
  private static final String FLAG = "--subject-pattern";

  private TrialListing() {}

  /** Lists a folder in which the folders above the recordings are subjects. */
  static Listing ofFolder(FolderScan scan, CohortOptions options) {
    Set<String> notes = new LinkedHashSet<>(scan.notes());
    List<Found> files = scan.recordings();
    int level = subjectLevel(files);
    boolean byPattern = !options.subjectPattern().isEmpty();
    List<Listing.Item> items = new ArrayList<>();
    for (Found file : files) {
      String subject =
          byPattern
              ? file.matched(FLAG, options.subjectPattern())
              : file.parts().size() > level + 1
                  ? file.parts().get(level)
                  : withoutRun(file.name(), notes);
      items.add(
          new Listing.Item(
              new RecordingId(file.name(), subject, RecordingId.BY_TRIAL, ""),
              file.file(),
              options.read()));
    }
    Set<String> folders = folders(files, level);
    if (!byPattern && !folders.isEmpty()) {
      boolean likely = SubjectFolders.numbered(folders) || folders.size() > Classes.FEW;
      notes.add(
          new Guess(
                  "Each folder (" + Text.some(folders) + ") is taken as one subject",
                  likely
                      ? "the events give the classes"
                      : "the events give the classes, though so few folders may be groups of"
                          + " people",
                  FLAG,
                  likely)
              .remark());
    }
    return new Listing(items, List.copyOf(notes));
  }

  /** The top level of folders, unless it only groups those of people, or is one folder for all. */
  private static int subjectLevel(List<Found> files) {
    int level = 0;
    while (!folders(files, level).isEmpty()
        && !SubjectFolders.numbered(folders(files, level))
        && (folders(files, level).size() == 1
            || SubjectFolders.numbered(folders(files, level + 1)))) {
      level++;
    }
    return level;
  }

  private static Set<String> folders(List<Found> files, int level) {
    return files.stream()
        .map(Found::parts)
        .filter(parts -> parts.size() > level + 1)
        .map(parts -> parts.get(level))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static String withoutRun(String name, Set<String> notes) {
    Matcher run = RUN.matcher(name);
    return ClassFolders.withoutRepeat(run.matches() ? run.group(1) + "_run1" : name, notes);
  }

  /** Takes the classes away from the recordings, and gives each its rows of a table of events. */
  static Listing withEvents(Path root, Listing listing, Optional<Path> table) {
    Map<String, List<Event>> rows =
        table.map(Unpacked::real).map(EventTable::ofCohort).orElse(Map.of());
    Map<String, List<Listing.Item>> byName = new HashMap<>();
    listing
        .items()
        .forEach(
            item ->
                names(root, item)
                    .forEach(
                        name -> byName.computeIfAbsent(name, key -> new ArrayList<>()).add(item)));
    Map<RecordingId, List<Event>> events = new HashMap<>();
    List<String> unknown = new ArrayList<>();
    rows.forEach(
        (name, ofName) -> {
          List<Listing.Item> named =
              byName.getOrDefault(Text.lower(name.replace('\\', '/')), List.of());
          if (named.size() > 1) {
            throw new BadInputException(
                table.orElseThrow(),
                "several recordings are called " + name,
                "write each with its folder, as in "
                    + Found.below(root, named.get(0).file()).path());
          }
          named.forEach(
              item -> events.computeIfAbsent(item.id(), id -> new ArrayList<>()).addAll(ofName));
          if (named.isEmpty()) {
            unknown.add(name);
          }
        });
    if (table.isPresent() && events.isEmpty()) {
      throw new BadInputException(
          table.get(),
          "it names none of the recordings",
          "write their names, such as "
              + listing.items().get(0).id().name()
              + ", in its column recording");
    }
    List<String> notes = new ArrayList<>(listing.notes());
    table.ifPresent(file -> notes.add("The events are those of " + file.getFileName() + "."));
    if (!unknown.isEmpty()) {
      notes.add(
          Remarks.warning(
              "The table of events names recordings that are not among those read: "
                  + Text.some(unknown)
                  + "."));
    }
    List<Listing.Item> items = new ArrayList<>();
    for (Listing.Item item : listing.items()) {
      RecordingId id = item.id();
      ReadOptions read = item.options();
      List<Event> listed =
          events.getOrDefault(id, table.isPresent() ? List.of() : read.sidecars().events());
      if (table.isEmpty() || !listed.isEmpty()) {
        items.add(
            new Listing.Item(
                new RecordingId(id.name(), id.subject(), RecordingId.BY_TRIAL, id.batch()),
                item.file(),
                read.with(read.sidecars().withEvents(listed)),
                item.traits()));
      }
    }
    without(
            listing.items().stream()
                .filter(item -> table.isPresent() && !events.containsKey(item.id()))
                .map(item -> item.id().name())
                .toList())
        .ifPresent(notes::add);
    return new Listing(items, notes);
  }

  /**
   * What a table may call a recording: its name, or an end of its path, with or without the
   * extension.
   */
  private static Stream<String> names(Path root, Listing.Item item) {
    Found file = Found.below(root, item.file());
    Stream<String> ends =
        Stream.of(file.written(), file.levels())
            .flatMap(
                parts ->
                    IntStream.range(0, parts.size())
                        .mapToObj(from -> String.join("/", parts.subList(from, parts.size()))));
    return Stream.concat(Stream.of(item.id().name()), ends).map(Text::lower).distinct();
  }

  /** The cohort without the recordings that have no trial. An event that none has is refused. */
  public static Cohort settled(Cohort cohort, EventChoice choice) {
    if (!choice.given() || cohort.entries().isEmpty()) {
      return cohort;
    }
    Set<String> found =
        cohort.trials().map(trial -> trial.event().name()).collect(Collectors.toSet());
    List<String> absent =
        choice.classes().keySet().stream()
            .filter(name -> found.stream().noneMatch(event -> EventChoice.fits(name, event)))
            .toList();
    if (found.isEmpty() || (choice.strict() && !absent.isEmpty())) {
      List<String> known =
          cohort.entries().stream()
              .limit(20)
              .flatMap(entry -> entry.open().events().get().all().stream())
              .map(Event::name)
              .distinct()
              .sorted()
              .toList();
      throw new BadInputException(
          cohort.source(),
          "no recording has the event " + String.join(" or ", absent),
          known.isEmpty()
              ? "no events were found at all, so give --events a table of"
                  + " recording,onset,duration,label"
              : "give --events some of these: " + Text.some(known));
    }
    Map<Boolean, List<CohortEntry>> having =
        cohort.entries().stream()
            .collect(Collectors.partitioningBy(entry -> entry.header().trials().any()));
    return cohort
        .with(requireNonNull(having.get(true)))
        .noting(
            without(
                    requireNonNull(having.get(false)).stream()
                        .map(entry -> entry.id().name())
                        .toList())
                .stream()
                .toList());
  }

  private static Optional<String> without(List<String> recordings) {
    return Optional.of(
            Remarks.warning(
                "Passed over recordings that have none of the events: "
                    + Text.some(recordings)
                    + "."))
        .filter(note -> !recordings.isEmpty());
  }
}
