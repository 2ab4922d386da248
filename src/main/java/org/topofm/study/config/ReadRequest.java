package org.topofm.study.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.topofm.core.BadInputException;
import org.topofm.core.ClassList;
import org.topofm.core.Keyed;
import org.topofm.core.Names;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.Crop;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.FileChoice;
import org.topofm.input.cohort.source.LabelSource;
import org.topofm.input.cohort.source.Namesakes;
import org.topofm.input.montage.Placement;
import org.topofm.input.recording.EventChoice;
import org.topofm.input.recording.Orientation;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Sidecars;
import org.topofm.input.recording.Window;
import org.topofm.input.recording.table.ElectrodeTable;
import org.topofm.input.recording.table.PositionFile;
import org.topofm.model.pipeline.Recipe;
import org.topofm.table.archive.Archive;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Workspace;

/** What a user says about how to read a cohort: the values of each flag that was given. */
public record ReadRequest(Map<ReadFlag, List<String>> flags) {
  public static final ReadRequest NONE = new ReadRequest(Map.of());

  /** A cohort that has been read, to be checked for work that does or does not rebuild channels. */
  public interface Opened {
    CheckedCohort checked(boolean repairs, Workspace workspace);
  }

  /** The same with a flag as it is typed. Most take the place of an earlier value. */
  public ReadRequest with(ReadFlag flag, String text) {
    return with(
        flag,
        switch (flag.form) {
          case NAMES -> ReadOptions.names(text);
          case REPEATED -> Stream.concat(all(flag).stream(), Stream.of(text)).toList();
          default -> List.of(text);
        });
  }

  public ReadRequest with(ReadFlag flag, List<String> values) {
    Map<ReadFlag, List<String>> more = new TreeMap<>(flags);
    more.put(flag, List.copyOf(values));
    return new ReadRequest(more);
  }

  public boolean has(ReadFlag flag) {
    return !all(flag).isEmpty();
  }

  public CohortOptions options() {
    return options(EventChoice.NONE, false);
  }

  /**
   * For a model, which needs no classes. Its events and its window hold where the flags name none.
   */
  public CohortOptions forModel(EventChoice usual) {
    return options(usual, true);
  }

  private CohortOptions options(EventChoice usual, boolean unlabelled) {
    if (has(ReadFlag.AXES) && !has(ReadFlag.POSITIONS)) {
      throw new BadInputException(
          "--axes", "it describes a file of positions", "pass --positions too");
    }
    ReadOptions.Naming naming =
        new ReadOptions.Naming(
            all(ReadFlag.CHANNELS),
            file(ReadFlag.NAMES).map(ElectrodeTable::read).orElse(Map.of()),
            all(ReadFlag.EXCLUDE),
            file(ReadFlag.POSITIONS)
                .map(file -> PositionFile.placement(file, text(ReadFlag.AXES)))
                .orElse(Placement.NONE));
    String decimal = text(ReadFlag.DECIMAL);
    Window window =
        one(ReadFlag.WINDOW).map(text -> Window.parse("--window", text)).orElse(Window.NONE);
    return new CohortOptions(
        new ReadOptions(
            hertz(ReadFlag.RATE, Double.MIN_VALUE),
            naming,
            text(ReadFlag.VARIABLE),
            Keyed.parse(
                "--channels-in",
                "orientation",
                one(ReadFlag.CHANNELS_IN).orElse("auto"),
                Orientation.class),
            decimal.isEmpty()
                ? ""
                : Names.require("--decimal", "mark", decimal, List.of("point", "comma")),
            Sidecars.NONE,
            EventChoice.parse(all(ReadFlag.EVENTS), window).or(usual)),
        new FileChoice(all(ReadFlag.INCLUDE), text(ReadFlag.TASK), text(ReadFlag.SESSION)),
        new LabelSource(
            file(ReadFlag.LABELS).orElse(null),
            text(ReadFlag.SHEET),
            text(ReadFlag.SUBJECT_COLUMN),
            text(ReadFlag.LABEL_COLUMN),
            text(ReadFlag.LABEL_PATTERN),
            ClassList.parse("--classes", all(ReadFlag.CLASSES), "A,C or A=ill,F=ill,C=well"),
            unlabelled),
        text(ReadFlag.SUBJECT_PATTERN),
        namesakes());
  }

  private Namesakes namesakes() {
    return Keyed.parse(
        "--namesakes", "reading", one(ReadFlag.NAMESAKES).orElse("unknown"), Namesakes.class);
  }

  /** Reads a recording, a folder, a manifest or a Parquet folder. */
  public Opened open(Path data, Workspace reading) {
    if (Archive.isAt(data)) {
      if (has(ReadFlag.CLASSES)) {
        throw new BadInputException(
            data,
            "a Parquet folder keeps the classes that it was written with",
            "pass --classes to the Spark job, and not here");
      }
      CheckedCohort stored = Archive.load(data, reading).under(namesakes());
      return (repairs, workspace) -> stored;
    }
    Cohort read = CohortReader.read(data, options(), reading.workers());
    return (repairs, workspace) ->
        CheckedCohort.of(
                read,
                has(ReadFlag.SKIP_BAD),
                has(ReadFlag.SHARED_CHANNELS),
                repairs || has(ReadFlag.REPAIR),
                workspace)
            .under(namesakes());
  }

  /** Reads and checks, for one use. */
  public CheckedCohort load(Path data, boolean repairs, Workspace workspace) {
    return open(data, workspace).checked(repairs, workspace);
  }

  /** The cohort's files and the tables that the flags name, which no output may replace. */
  public Stream<String> inputs(Cohort cohort) {
    return Stream.concat(
        cohort.sources(),
        flags.keySet().stream().flatMap(flag -> all(flag).stream().filter(flag::namesFile)));
  }

  /** The signal steps with {@code --crop} and {@code --repair} applied. */
  public SignalOptions cleaned(SignalOptions signal) {
    Cleaning cleaning = signal.cleaning().plus(has(ReadFlag.REPAIR), false);
    return signal.with(
        one(ReadFlag.CROP).map(text -> cleaning.with(Crop.parse("--crop", text))).orElse(cleaning));
  }

  /** A recipe with {@code --resample} applied as well. */
  public Recipe adjusted(Recipe recipe) {
    SignalOptions signal = recipe.signal();
    return recipe.with(
        cleaned(
            text(ReadFlag.RESAMPLE).matches("0*(\\.0*)?")
                ? signal
                : signal.withResample(hertz(ReadFlag.RESAMPLE, 1))));
  }

  /** The flags that no recipe holds, as an export stores them. Files are named in full. */
  public Map<String, List<String>> stored(Path data) {
    Map<String, List<String>> stored =
        new TreeMap<>(Map.of(ExportProvenance.DATA, List.of(ExportProvenance.inFull(data))));
    flags.forEach(
        (flag, values) ->
            stored.put(
                flag.key(),
                values.stream()
                    .map(
                        value ->
                            flag.namesFile(value) ? ExportProvenance.inFull(Path.of(value)) : value)
                    .toList()));
    Stream.of(ReadFlag.RESAMPLE, ReadFlag.CROP, ReadFlag.REPAIR)
        .map(Keyed::key)
        .forEach(stored::remove);
    return stored;
  }

  /**
   * With an export's flags where none are given. Other data takes only the events and the window,
   * as the rest describe files.
   */
  public ReadRequest or(ExportProvenance earlier, Path data) {
    ReadRequest request = this;
    for (ReadFlag flag :
        earlier.isOf(data)
            ? List.of(ReadFlag.values())
            : List.of(ReadFlag.EVENTS, ReadFlag.WINDOW)) {
      List<String> values =
          earlier.flag(flag.key()).stream()
              .filter(value -> earlier.isOf(data) || !flag.namesFile(value))
              .toList();
      request = has(flag) || values.isEmpty() ? request : request.with(flag, values);
    }
    return request;
  }

  /** A rate, or 0 if the flag is not given. */
  private double hertz(ReadFlag flag, double least) {
    double rate = NumberUtils.toDouble(text(flag));
    if (has(flag) && !(rate >= least && rate <= 1e6)) {
      throw new BadInputException(
          flag.option(), text(flag) + " is not a rate", "give the samples a second, such as 128");
    }
    return rate;
  }

  private List<String> all(ReadFlag flag) {
    return flags.getOrDefault(flag, List.of());
  }

  private Optional<String> one(ReadFlag flag) {
    return all(flag).stream().findFirst();
  }

  private String text(ReadFlag flag) {
    return one(flag).orElse("");
  }

  private Optional<Path> file(ReadFlag flag) {
    return one(flag).map(Path::of);
  }
}
