package org.topofm.table.dataset;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Guess;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Npy;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.feature.signal.Segment;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Trials;

/**
 * Features that were computed elsewhere: a CSV, or an NPY matrix beside a table of its rows.
 *
 * @param unit what a row stands for
 * @param notes what was assumed in reading it
 * @param seen the recordings or subjects whose rows say that the weights saw them
 */
record ImportedFile(
    Path file,
    Unit unit,
    List<String> columns,
    Map<Key, float[]> rows,
    List<String> notes,
    List<String> seen) {
  /** From the finest to the coarsest. */
  enum Unit {
    SEGMENT_OF_TRIAL,
    SEGMENT,
    TRIAL,
    NUMBERED_TRIAL,
    RECORDING,
    SUBJECT_IN_CLASS,
    SUBJECT
  }

  /** A segment of the cohort, under its own class. */
  record Owner(RecordingId id, int number, Trials.Trial trial, int segment) {
    static List<Owner> of(CohortEntry entry, List<Segment> segments) {
      List<Owner> all = new ArrayList<>();
      for (Segment segment : segments) {
        Trials.Trial trial = entry.header().trials().get(segment.trial());
        all.add(
            new Owner(entry.id().labelled(entry.label(trial)), segment.trial(), trial, all.size()));
      }
      return all;
    }
  }

  /**
   * Whose row it is: a recording or a subject, and the segment, onset or class if the unit has one.
   */
  record Key(String owner, String part) {
    @Override
    public String toString() {
      return part.isEmpty() ? owner : owner + " (" + part + ")";
    }
  }

  /** Reads a file for these segments. */
  static ImportedFile read(Path file, List<Owner> owners) {
    BadInputException.requireFile(file);
    List<RecordingId> ids = owners.stream().map(Owner::id).distinct().toList();
    return Npy.matches(Binary.head(file, 8))
        ? ofNumpy(file).decoded(ids).onClock(owners)
        : ImportedText.read(file, false).decoded(ids).onClock(owners).withoutGiveaways(owners);
  }

  /** The key under which a segment is looked for. */
  Key keyOf(Owner owner) {
    RecordingId id = owner.id;
    return switch (unit) {
      case SUBJECT -> new Key(Text.composed(id.subject()), "");
      case SUBJECT_IN_CLASS -> new Key(Text.composed(id.subject()), Text.composed(id.label()));
      default -> keyAt(owner, owner.trial.event().onset());
    };
  }

  private Key keyAt(Owner owner, double onset) {
    return key(
        unit,
        Text.composed(owner.id.name()),
        () -> unit == Unit.NUMBERED_TRIAL ? owner.number : owner.segment,
        () -> onset);
  }

  /**
   * In an export of version 1, onsets count the stored samples, without the pauses and the time
   * between epochs.
   */
  private ImportedFile onClock(List<Owner> owners) {
    Map<Key, Key> moved = new HashMap<>();
    if (unit == Unit.TRIAL || unit == Unit.SEGMENT_OF_TRIAL) {
      owners.forEach(owner -> moved.put(keyAt(owner, owner.trial.place().start()), keyOf(owner)));
    }
    if (moved.keySet().stream().filter(rows::containsKey).count()
        <= moved.values().stream().filter(rows::containsKey).count()) {
      return this;
    }
    Map<Key, float[]> timed = new LinkedHashMap<>();
    rows.forEach((key, row) -> timed.put(moved.getOrDefault(key, key), row));
    return new ImportedFile(file, unit, columns, timed, notes, seen);
  }

  /** The key of a part of a recording. The onset shows up a file that was made at other events. */
  static Key key(Unit unit, String recording, DoubleSupplier segment, DoubleSupplier onset) {
    String number =
        unit == Unit.SEGMENT || unit == Unit.SEGMENT_OF_TRIAL
            ? "segment " + Event.seconds(segment.getAsDouble())
            : unit == Unit.NUMBERED_TRIAL ? "trial " + Event.seconds(segment.getAsDouble()) : "";
    String time =
        unit == Unit.TRIAL || unit == Unit.SEGMENT_OF_TRIAL
            ? " at " + Event.seconds(onset.getAsDouble()) + " s"
            : "";
    return new Key(recording, (number + time).strip());
  }

  /**
   * With a row a subject, the labels may be codes for the classes, such as 0 and 1. No code may
   * then stand for two classes.
   */
  private ImportedFile decoded(List<RecordingId> ids) {
    Map<String, List<RecordingId>> bySubject =
        Groups.inOrder(ids, id -> Text.composed(id.subject()));
    if (unit != Unit.SUBJECT_IN_CLASS
        || rows.keySet().stream().map(Key::owner).distinct().count() < rows.size()
        || bySubject.values().stream()
            .anyMatch(same -> same.stream().map(RecordingId::label).distinct().count() > 1)) {
      return this;
    }
    Map<String, RecordingId> firstOfCode = new HashMap<>();
    Map<Key, float[]> ofSubjects = new LinkedHashMap<>();
    rows.forEach(
        (key, row) -> {
          for (RecordingId id : bySubject.getOrDefault(key.owner, List.of())) {
            RecordingId first = firstOfCode.computeIfAbsent(key.part, code -> id);
            if (!first.label().equals(id.label())) {
              throw new BadInputException(
                  file,
                  Text.format(
                      "it gives %s and %s one label, %s, but their classes are %s and %s",
                      first.subject(), id.subject(), key.part, first.label(), id.label()),
                  "check that it names the subjects as the cohort does, or remove its label"
                      + " column");
            }
          }
          ofSubjects.put(new Key(key.owner, ""), row);
        });
    return new ImportedFile(file, Unit.SUBJECT, columns, ofSubjects, notes, seen);
  }

  private ImportedFile withoutGiveaways(List<Owner> owners) {
    Map<Key, RecordingId> byKey = new HashMap<>();
    owners.forEach(owner -> byKey.put(keyOf(owner), owner.id));
    List<Key> known = rows.keySet().stream().filter(byKey::containsKey).toList();
    ImportedColumns all =
        new ImportedColumns(
            known.stream().map(rows::get).toList(), known.stream().map(byKey::get).toList());
    List<Optional<String>> faults =
        IntStream.range(0, columns.size()).mapToObj(all::fault).toList();
    List<String> said = new ArrayList<>(notes);
    for (int c : Indices.where(columns.size(), c -> faults.get(c).isPresent())) {
      String choice =
          "The column '"
              + columns.get(c)
              + "' of "
              + file.getFileName()
              + " is left out as no feature";
      said.add(
          Guess.unconfirmed(choice, faults.get(c).orElseThrow(), "the values as an .npy file")
              .remark());
    }
    int[] kept = Indices.where(columns.size(), c -> faults.get(c).isEmpty());
    if (kept.length == 0) {
      throw new BadInputException(
          file,
          "it has no columns of features, but for any that number the rows or restate the class",
          "give the table that holds the values, or the .npy file");
    }
    Map<Key, float[]> narrowed = new LinkedHashMap<>(rows);
    if (kept.length < columns.size()) {
      narrowed.replaceAll(
          (key, row) -> Floats.narrow(Arrays.stream(kept).mapToDouble(c -> row[c]).toArray()));
    }
    return new ImportedFile(
        file, unit, Arrays.stream(kept).mapToObj(columns::get).toList(), narrowed, said, seen);
  }

  private static ImportedFile ofNumpy(Path file) {
    Path labels = file.resolveSibling(Text.stem(file) + ".rows.csv");
    if (!Files.exists(labels)) {
      throw new BadInputException(
          file,
          "its table of rows, " + labels.getFileName() + ", is missing",
          "write it beside the file, with a line for each row and the columns recording and"
              + " segment");
    }
    ImportedFile named = ImportedText.read(labels, true);
    Map<Key, float[]> rows = named.rows;
    float[][] matrix = Npy.readMatrix(file);
    if (matrix.length != rows.size()) {
      throw new BadInputException(
          file,
          Text.format(
              "it has %d rows, but %s names %d", matrix.length, labels.getFileName(), rows.size()),
          "write the two together again");
    }
    int next = 0;
    for (Map.Entry<Key, float[]> row : rows.entrySet()) {
      row.setValue(matrix[next++]);
      if (!Double.isFinite(Matrices.dot(row.getValue(), row.getValue()))) {
        throw new BadInputException(
            file,
            "the row of " + row.getKey() + " holds NaN or infinity",
            "remove that row, and its line in " + labels.getFileName());
      }
    }
    List<String> columns =
        IntStream.range(0, matrix[0].length).mapToObj(c -> Text.stem(file) + "-" + c).toList();
    return new ImportedFile(file, named.unit, columns, rows, List.of(), named.seen);
  }
}
