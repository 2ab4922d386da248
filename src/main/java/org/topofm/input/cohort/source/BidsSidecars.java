package org.topofm.input.cohort.source;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Json;
import org.topofm.core.io.TextFiles;
import org.topofm.core.io.Unpacked;
import org.topofm.input.montage.Axes;
import org.topofm.input.montage.Placement;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Sidecars;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.input.recording.table.EventTable;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.PositionFile;
import org.topofm.input.recording.table.TextRows;

/**
 * The files beside a BIDS recording: its channels, its events and its electrodes' places.
 *
 * @param notes takes a warning for each sidecar that is passed over
 */
record BidsSidecars(Path root, Path recording, Set<String> notes) {
  /** The coordinate systems whose x points to the nose. Other named ones have the axes RAS. */
  private static final Pattern NOSE_FIRST = Pattern.compile("(?i)CTF|EEGLAB|4D[ /]?Bti|Yokogawa");

  /** The options with what the sidecars add. */
  ReadOptions options(ReadOptions given) {
    Optional<HeadedTable> channels =
        find("channels.tsv").flatMap(file -> HeadedTable.find(file, List.of("name")));
    List<String> names = new ArrayList<>();
    List<String> unusable = new ArrayList<>();
    for (UnaryOperator<String> cell : rows(channels)) {
      names.add(cell.apply("name"));
      if (cell.apply("status").equalsIgnoreCase("bad")
          || !cell.apply("type").matches("(?i)|eeg|n/a")) {
        unusable.add(cell.apply("name"));
      }
    }
    Events listed =
        optional("events.tsv", EventTable::find)
            .flatMap(table -> table)
            .map(EventTable::events)
            .orElse(Events.NONE);
    listed.notes().stream().map(Unpacked::shown).forEach(notes::add);

    return given.plus(
        unusable,
        optional("electrodes.tsv", this::placement).orElse(Placement.NONE),
        Sidecars.of(names, listed.all()));
  }

  /** Each row as a function from a column's key to its cell. */
  private static List<UnaryOperator<String>> rows(Optional<HeadedTable> found) {
    if (found.isEmpty()) {
      return List.of();
    }
    List<String> keys = found.get().names().stream().map(TextRows::key).toList();
    return found.get().rows().stream()
        .<UnaryOperator<String>>map(row -> key -> row.cell(keys.indexOf(key)))
        .toList();
  }

  /** The places of electrodes.tsv, along the axes that coordsystem.json names or shows. */
  private Placement placement(Path file) {
    JsonNode system =
        optional("coordsystem.json", json -> Json.parse(json, TextFiles.read(json), JsonNode.class))
            .orElseGet(Json.mapper()::createObjectNode);
    Map<String, Position> places = new TreeMap<>(PositionFile.read(file));
    String name = system.path("EEGCoordinateSystem").asText("Other");
    if (!places.isEmpty()
        && system.path("AnatomicalLandmarkCoordinateSystem").asText(name).equals(name)) {
      for (String fiducial : List.of("NAS", "LPA", "RPA")) {
        JsonNode at = system.path("AnatomicalLandmarkCoordinates").path(fiducial);
        Position place =
            new Position(at.path(0).asDouble(), at.path(1).asDouble(), at.path(2).asDouble());
        if (place.known()) {
          places.putIfAbsent(fiducial, place);
        }
      }
    }
    return Placement.oriented(
        file, places, axes(name, system.path("EEGCoordinateSystemDescription").asText()));
  }

  private static Optional<Axes> axes(String system, String description) {
    if (!system.matches("(?i)other|n/a|")) {
      return Optional.of(NOSE_FIRST.matcher(system).find() ? Axes.ALS : Axes.RAS);
    }
    return Text.split(description, "\\W+").stream()
        .filter(word -> word.matches("[A-Z]{3}"))
        .flatMap(word -> Axes.of(word).stream())
        .findFirst()
        .or(() -> Optional.of(Axes.ALS).filter(axes -> NOSE_FIRST.matcher(description).find()));
  }

  /** What a sidecar holds. One that cannot be read is passed over, with a warning. */
  private <T> Optional<T> optional(String kind, Function<Path, T> reader) {
    try {
      return find(kind).map(reader);
    } catch (BadInputException e) {
      notes.add(Remarks.warning("Passed over " + Unpacked.shown(String.valueOf(e.getMessage()))));
      return Optional.empty();
    }
  }

  /** The nearest file of this kind all of whose entities, but for a space, the recording has. */
  private Optional<Path> find(String kind) {
    List<String> entities = Text.split(RecordingReader.stem(recording), "_");
    Predicate<String> shared =
        part -> entities.contains(part) || part.startsWith("space-") || part.equals(kind);
    for (Path folder = recording.getParent();
        folder != null && folder.startsWith(root);
        folder = folder.getParent()) {
      try (Stream<Path> files =
          Files.list(Unpacked.isZip(folder) ? Unpacked.of(folder) : Unpacked.real(folder))) {
        Optional<Path> found =
            files
                .filter(file -> file.toString().endsWith(kind))
                .filter(
                    file ->
                        Text.split(file.getFileName().toString(), "_").stream().allMatch(shared))
                .sorted()
                .max(Comparator.comparingInt(file -> file.toString().length()));
        if (found.isPresent()) {
          return found.filter(this::holdsAnything);
        }
      } catch (IOException e) {
        throw BadInputException.unreadable(folder, e);
      }
    }
    return Optional.empty();
  }

  private boolean holdsAnything(Path sidecar) {
    boolean empty = Files.exists(sidecar) && sidecar.toFile().length() == 0;
    if (empty) {
      notes.add(Remarks.warning("Passed over " + sidecar.getFileName() + ", which is empty."));
    }
    return !empty;
  }
}
