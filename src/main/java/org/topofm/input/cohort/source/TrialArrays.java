package org.topofm.input.cohort.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Workers;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Clock;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Recording;
import org.topofm.input.recording.Sidecars;
import org.topofm.input.recording.Window;
import org.topofm.input.recording.format.EventFiles;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.input.recording.format.TrialColumns;

/**
 * What a cohort's arrays of trials say of themselves. It is known before the cohort is listed,
 * since they bring their own classes and subjects.
 */
final class TrialArrays {
  static final TrialArrays NONE = new TrialArrays();

  /** The covariates that tell one recording from another within a file. */
  private static final List<String> PARTS = List.of(TrialColumns.SUBJECT, "session", "run");

  /** Files that cannot be opened say nothing, so this many may be tried. */
  private static final int MOST_TRIES = 3;

  private final Map<Path, List<Part>> parts = new ConcurrentHashMap<>();
  private final Set<Window> windows = ConcurrentHashMap.newKeySet();

  /**
   * The files that would otherwise be read again and again: a cohort's only one, and those of
   * several recordings.
   */
  private final Map<Path, Recording> kept = new ConcurrentHashMap<>();

  /** The trials of one recording, with its subject, session and run where the file names them. */
  private record Part(List<String> owner, List<Integer> epochs, Set<String> classes) {}

  private TrialArrays() {}

  /**
   * Looks into the files that could be arrays of trials, and into all of them if the first is one.
   */
  static TrialArrays among(List<Listing.Item> files, EventFiles beside, Workers workers) {
    TrialArrays arrays = new TrialArrays();
    List<Listing.Item> likely =
        files.stream().filter(item -> RecordingReader.mayHoldTrials(item.file())).toList();
    int tried = 0;
    for (boolean opened = false; !opened && tried < Math.min(MOST_TRIES, likely.size()); tried++) {
      opened = arrays.add(likely.get(tried), files.size() == 1, beside);
    }
    List<Listing.Item> rest = likely.subList(tried, arrays.parts.isEmpty() ? tried : likely.size());
    workers.map(rest.size(), i -> arrays.add(rest.get(i), false, beside));
    return arrays;
  }

  /** Says whether the file opened. The fault of one that does not is reported with the cohort's. */
  private boolean add(Listing.Item item, boolean alone, EventFiles beside) {
    Recording recording;
    try {
      recording = RecordingReader.read(Unpacked.real(item.file()), item.options(), beside);
    } catch (BadInputException e) {
      return false;
    }
    List<Part> own = new ArrayList<>();
    if (recording.clock().kind() == Clock.Kind.TRIALS) {
      List<Event> trials =
          recording.events().get().all().stream()
              .filter(event -> event.detail().epoch() >= 0)
              .toList();
      trials.forEach(event -> windows.add(recording.clock().extent(event)));
      Groups.inOrder(
              trials,
              event ->
                  PARTS.stream()
                      .map(
                          name ->
                              event
                                  .detail()
                                  .facts()
                                  .getOrDefault(name, recording.setup().getOrDefault(name, "")))
                      .toList())
          .forEach(
              (owner, events) ->
                  own.add(
                      new Part(
                          owner,
                          events.stream().map(event -> event.detail().epoch()).toList(),
                          events.stream().map(Event::name).collect(Collectors.toSet()))));
    }
    if (!own.isEmpty()) {
      parts.put(item.file(), own);
    }
    if (alone || own.size() > 1) {
      kept.put(item.file(), recording);
    }
    return true;
  }

  /** A listed file, if it is still open and nothing has been added to its options. */
  Optional<Recording> opened(Listing.Item item) {
    return Optional.ofNullable(kept.get(item.file()))
        .filter(each -> item.options().sidecars().equals(Sidecars.NONE));
  }

  /**
   * The user's choice, with every trial if it names none of them, and with the whole trial as its
   * window if all are as long.
   */
  EventChoice choice(EventChoice given) {
    if (parts.isEmpty()) {
      return given;
    }
    Set<String> names = all().flatMap(part -> part.classes.stream()).collect(Collectors.toSet());
    Window window =
        given.window().given() || windows.size() > 1 ? given.window() : windows.iterator().next();
    // A model's events are no request, and need not be those of new trials.
    boolean named =
        given.strict()
            || !given.table().isEmpty()
            || names.stream().anyMatch(given.classes()::containsKey);
    Map<String, String> own =
        names.stream()
            .collect(
                Collectors.toMap(
                    name -> name,
                    name -> name.equals(Event.UNNAMED) || describeRecordings(given) ? "" : name));
    return new EventChoice(named ? given.classes() : own, window, given.table(), given.strict());
  }

  /**
   * Whether no recording has trials of several classes, so that the classes are the recordings'
   * own.
   */
  private boolean describeRecordings(EventChoice given) {
    return given.labels().isEmpty()
        && !given.strict()
        && all().allMatch(part -> part.classes.size() == 1);
  }

  /** Whether the arrays say whose each trial is. */
  boolean nameSubjects() {
    return !parts.isEmpty() && all().noneMatch(part -> part.owner.get(0).isEmpty());
  }

  /**
   * A recording for each subject, session and run of each array. One without a class takes that of
   * all its trials.
   */
  Listing divided(Listing listing, EventChoice given) {
    List<Listing.Item> items = new ArrayList<>();
    boolean classed = describeRecordings(given);
    for (Listing.Item item : listing.items()) {
      List<Part> own = parts.getOrDefault(item.file(), List.of());
      if (own.isEmpty()) {
        items.add(item);
      }
      for (Part part : own) {
        RecordingId id = item.id();
        String name =
            Stream.concat(
                    Stream.of(id.name()),
                    part.owner.stream().filter(each -> own.size() > 1 && !each.isEmpty()))
                .collect(Collectors.joining("_"));
        String label = part.classes.iterator().next();
        items.add(
            new Listing.Item(
                new RecordingId(
                    name,
                    part.owner.get(0).isEmpty() ? id.subject() : part.owner.get(0),
                    classed
                            && id.label().equals(RecordingId.UNLABELLED)
                            && !label.equals(Event.UNNAMED)
                        ? label
                        : id.label(),
                    id.batch()),
                item.file(),
                item.options(),
                item.traits(),
                own.size() > 1 ? part.epochs : List.of()));
      }
    }
    Listing divided = new Listing(items, listing.notes());
    divided = nameSubjects() ? divided.noting("Subjects are those that the arrays name.") : divided;
    return windows.size() > 1 && !given.window().given()
        ? divided.noting("The trials differ in length, so each is cut into segments.")
        : divided;
  }

  private Stream<Part> all() {
    return parts.values().stream().flatMap(List::stream);
  }
}
