package org.topofm.input.cohort.source;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Names;
import org.topofm.core.Remarks;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.format.RecordingReader;
import org.topofm.input.recording.table.ColumnNames;
import org.topofm.input.recording.table.HeadedTable;
import org.topofm.input.recording.table.TextRows;

/** Lists a BIDS dataset's EEG recordings, with classes from participants.tsv. */
final class Bids {

  private static final Pattern SIDECAR =
      Pattern.compile(
          "participants\\.tsv|dataset_description\\.json|.*((channels|electrodes|events)\\.tsv|coordsystem\\.json)");

  private Bids() {}

  /**
   * The listing, if the folder is a BIDS dataset. Derivatives and source data lie outside its
   * {@code sub-} folders. If the classes are to be {@code relabelled}, its own are not needed.
   */
  static Optional<Listing> find(
      Path root, FolderScan scan, CohortOptions options, boolean relabelled) {
    boolean marked =
        Stream.of("participants.tsv", "dataset_description.json")
            .anyMatch(name -> Files.exists(Unpacked.real(root.resolve(name))));
    Map<Boolean, List<Found>> raw =
        scan.recordings().stream().collect(Collectors.partitioningBy(Bids::isRecording));
    List<Path> files = requireNonNull(raw.get(true)).stream().map(Found::file).toList();
    if (!marked || files.isEmpty()) {
      return Optional.empty();
    }
    Set<String> notes = new LinkedHashSet<>(scan.notes());

    List<String> others = requireNonNull(raw.get(false)).stream().map(Found::path).toList();
    if (!others.isEmpty()) {
      notes.add("Passed over files that are not the dataset's raw EEG: " + Text.some(others) + ".");
    }
    return Optional.of(list(root, files, options, relabelled, notes));
  }

  /** A dataset's files without the tables that its listing reads itself. */
  static List<Found> withoutSidecars(List<Found> files) {
    boolean dataset = files.stream().anyMatch(Bids::isRecording);
    return files.stream()
        .filter(found -> !dataset || !SIDECAR.matcher(found.path()).matches())
        .toList();
  }

  private static boolean isRecording(Found found) {
    return found.path().startsWith("sub-") && RecordingReader.stem(found.file()).endsWith("_eeg");
  }

  private static Listing list(
      Path root, List<Path> files, CohortOptions options, boolean relabelled, Set<String> notes) {
    Path file = Unpacked.real(root.resolve("participants.tsv"));
    HeadedTable people =
        Files.exists(file)
            ? HeadedTable.find(file, ColumnNames.SUBJECT)
                .orElseThrow(
                    () -> new BadInputException(file, "it has no participant_id column", "add one"))
            : new HeadedTable(file, "", List.of(), List.of());
    String named = options.labels().forCohortFile().labelColumn();
    int label = relabelled ? -1 : CohortColumns.label(file, people.names(), named);
    Function<TextRows.Line, String> participant =
        row -> "sub-" + row.cell(people.column(ColumnNames.SUBJECT)).replaceFirst("(?i)^sub-", "");
    CohortColumns.requireOneClassColumn(people, label, named);
    CohortColumns.requireOneClassEach(people, participant, label);
    Map<String, TextRows.Line> rows = new HashMap<>();
    people.rows().forEach(row -> rows.putIfAbsent(Text.lower(participant.apply(row)), row));
    String column = label < 0 ? String.join(", ", people.names()) : people.names().get(label);
    notes.add(
        relabelled
            ? "BIDS dataset."
            : label < 0
                ? "The BIDS dataset has no class column; --label-column picks one of: "
                    + column
                    + "."
                : "BIDS dataset; the classes come from the column '" + column + "'.");
    CohortColumns columns = new CohortColumns();
    List<Listing.Item> items = new ArrayList<>();
    List<Path> ofTask = filtered(root, files, "task", options.choice().task(), notes);
    for (Path recording : filtered(root, ofTask, "ses", options.choice().session(), notes)) {
      String subject = "sub-" + entity(recording, "sub");
      TextRows.Line row =
          rows.getOrDefault(Text.lower(subject), new TextRows.Line(0, List.of(), false));
      if (label >= 0 && CohortColumns.blank(row.cell(label))) {
        notes.add(
            Remarks.warning(
                subject + " has no " + column + " in participants.tsv, and is left out."));
      } else {
        String name = RecordingReader.stem(recording).replaceFirst("_eeg$", "");
        String kind = label < 0 ? RecordingId.UNLABELLED : row.cell(label);
        String batch = row.cell(people.column(ColumnNames.BATCH));
        RecordingId id = columns.identity(name, subject, kind, batch);
        ReadOptions read = new BidsSidecars(root, recording, notes).options(options.read());
        int[] used = {label, people.column(ColumnNames.SUBJECT), people.column(ColumnNames.BATCH)};
        items.add(
            new Listing.Item(id, recording, read, CohortColumns.covariates(people, row, used)));
      }
    }
    if (items.isEmpty()) {
      throw new BadInputException(
          file,
          "no subject with a recording has a class",
          "fill in the column, or pick another with --label-column");
    }
    return new Listing(items, List.copyOf(notes));
  }

  private static List<Path> filtered(
      Path root, List<Path> files, String key, String wanted, Set<String> notes) {
    Set<String> present =
        files.stream()
            .map(file -> entity(file, key))
            .collect(Collectors.toCollection(TreeSet::new));
    String flag = key.equals("ses") ? "session" : key;
    if (wanted.isEmpty()) {
      if (present.size() > 1) {
        notes.add(
            "Every " + flag + " is used (" + Text.some(present) + "); --" + flag + " picks one.");
      }
      return files;
    }
    String value = Names.require(root, flag, wanted.replaceFirst("^" + key + "-", ""), present);
    return files.stream().filter(file -> entity(file, key).equals(value)).toList();
  }

  private static String entity(Path file, String key) {
    return Text.split(RecordingReader.stem(file), "_").stream()
        .filter(part -> part.startsWith(key + "-"))
        .map(part -> part.substring(key.length() + 1))
        .findFirst()
        .orElse("");
  }
}
