package org.topofm.input.cohort.source;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.EventNames;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Trials;
import org.topofm.input.recording.table.EventTable;

/**
 * What {@code --events} changes in a cohort. The events say where the segments lie and, if they are
 * of several classes, also what each one's class is.
 */
public final class TrialListing {
  private final LabelSource labels;
  private final Optional<Path> table;
  private final Map<String, List<Event>> rows;
  private final EventChoice choice;

  /** {@code found} looks for a table of events among the cohort's files. */
  TrialListing(EventChoice given, LabelSource labels, Supplier<Optional<Path>> found) {
    if (given.any() && !given.given()) {
      throw new BadInputException(
          "--window",
          "it lies around events, and none are named",
          "pass --events too; 'topofm inspect' lists them");
    }
    this.labels = labels;
    table =
        given.given()
            ? Optional.of(given.table()).filter(name -> !name.isEmpty()).map(Path::of).or(found)
            : Optional.empty();
    rows = table.map(Unpacked::real).map(EventTable::ofCohort).orElse(Map.of());
    choice =
        given.classes().isEmpty()
            ? given.with(
                rows.values().stream()
                    .flatMap(List::stream)
                    .map(Event::name)
                    .distinct()
                    .collect(Collectors.toMap(name -> name, name -> name)))
            : given;
  }

  /**
   * Whether the events give the classes. Those of one class do so only where the recordings' {@code
   * own} listing has fewer than two.
   */
  boolean giveClasses(Supplier<Listing> own) {
    int count = labels.named() ? 0 : choice.labels().size();
    return count > 1
        || (count == 1 && own.get().ids().stream().map(RecordingId::label).distinct().count() < 2);
  }

  /** The recordings whose own classes are kept. Any events only say where their segments lie. */
  Listing byRecordings(Path root, Listing listing) {
    Listing kept = listing.withoutClassColumns(labels).withClasses(labels);
    return choice.given() ? withEvents(root, listing, kept, choice.unlabelled()) : kept;
  }

  /** The recordings without classes of their own, and with the events whose classes are kept. */
  Listing byEvents(Path root, Listing listing) {
    boolean unlabelled =
        listing.ids().stream().allMatch(id -> id.label().equals(RecordingId.UNLABELLED));
    Map<String, String> kept = labels.kept(choice.labels());
    Map<String, String> classes = new TreeMap<>(choice.classes());
    classes.values().retainAll(kept.keySet());
    if (choice.takesUnmarked() && classes.size() < choice.classes().size()) {
      throw new BadInputException(
          "--classes",
          "it leaves out events, whose time would then count as unmarked",
          "keep every class of --events");
    }
    classes.replaceAll((event, label) -> kept.getOrDefault(label, label));
    Listing bare =
        new Listing(
            listing.items().stream()
                .map(item -> item.with(item.id().labelled(RecordingId.BY_TRIAL), item.traits()))
                .toList(),
            listing.notes());
    Guess guess =
        Guess.confirmed(
            "The recordings' own classes are not used",
            "the events give the classes",
            "--label-column, or give the events one class");
    return withEvents(
        root, bare, unlabelled ? bare : bare.noting(guess.remark()), choice.with(classes));
  }

  /** Gives each recording that is {@code kept} the chosen events, and its rows of the table. */
  private Listing withEvents(Path root, Listing listing, Listing kept, EventChoice chosen) {
    Map<String, List<Listing.Item>> byName = new HashMap<>();
    listing
        .items()
        .forEach(
            item ->
                names(root, item)
                    .forEach(
                        name -> byName.computeIfAbsent(name, key -> new ArrayList<>()).add(item)));
    Map<String, List<Event>> events = new HashMap<>();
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
              item ->
                  events.computeIfAbsent(item.id().name(), id -> new ArrayList<>()).addAll(ofName));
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
    List<String> notes = new ArrayList<>(kept.notes());
    table.ifPresent(file -> notes.add("The events are those of " + file.getFileName() + "."));
    if (!unknown.isEmpty()) {
      notes.add(
          Remarks.warning(
              "The table of events names recordings that are not among those read: "
                  + Text.some(unknown)
                  + "."));
    }
    List<Listing.Item> items = new ArrayList<>();
    for (Listing.Item item : kept.items()) {
      ReadOptions read = item.options();
      // An event without a name says that the table has none, which leaves all the time unmarked.
      List<Event> listed =
          events.getOrDefault(
              item.id().name(),
              table.isPresent() ? List.of(Event.WHOLE) : read.sidecars().events());
      if (table.isEmpty() || events.containsKey(item.id().name()) || chosen.takesUnmarked()) {
        items.add(item.with(read.with(chosen, listed)));
      }
    }
    without(
            kept.ids().stream()
                .map(RecordingId::name)
                .filter(
                    name ->
                        table.isPresent() && !chosen.takesUnmarked() && !events.containsKey(name))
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
  public static Cohort settled(Cohort cohort, Listing listing) {
    if (cohort.entries().isEmpty() || !listing.items().get(0).options().events().given()) {
      return cohort;
    }
    EventChoice choice = listing.items().get(0).options().events();
    Set<String> found =
        cohort
            .trials()
            .flatMap(trial -> trial.event().names())
            .collect(Collectors.toCollection(TreeSet::new));
    List<String> absent =
        choice.classes().keySet().stream()
            .filter(name -> found.stream().noneMatch(event -> EventNames.fits(name, event)))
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
            .collect(
                Collectors.partitioningBy(entry -> !entry.header().trials().chosen().isEmpty()));
    UnaryOperator<Event> named = EventNames.agreed(cohort.trials().map(Trials.Trial::event));
    return cohort
        .with(
            requireNonNull(having.get(true)).stream()
                .map(entry -> entry.with(entry.header().trials().map(named)))
                .toList())
        .noting(
            new EventNames(choice.classes())
                .doubts(
                    cohort
                        .trials()
                        .map(trial -> trial.event().name())
                        .distinct()
                        .sorted()
                        .toList()))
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
