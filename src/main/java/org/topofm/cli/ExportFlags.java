package org.topofm.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.AtomicFile;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.recording.table.NumberStyle;
import org.topofm.map.topomap.MapOptions;
import org.topofm.model.pipeline.Recipe;
import org.topofm.table.export.Exporter;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code features}, {@code maps} and {@code embed} compute. */
final class ExportFlags {
  @Mixin final DataFlags data = new DataFlags();

  @Option(
      names = "--set",
      paramLabel = "NAMES",
      description =
          "Sets or single features (default: time,nonlinear). Sets: time, nonlinear, gabor,"
              + " morphological, wavelet, emd, slbp, bands, log-power, covariance,"
              + " lagged-covariance, spatial-covariance.")
  private String sets = "time,nonlinear";

  @Option(
      names = "--segment",
      paramLabel = "SECONDS",
      description = "Segment length, or whole (default: 5, or a trial's --window).")
  private @Nullable String segment;

  @Option(
      names = "--overlap",
      paramLabel = "SHARE",
      description = "The share of a segment that the next repeats (default: 0).")
  private double overlap;

  @Option(
      names = "--band",
      paramLabel = "LOW-HIGH",
      description = "Band-pass in Hz, or none (default: 0.5-50).")
  private String band = "0.5-50";

  @Option(names = "--notch", paramLabel = "HZ", description = "Remove this frequency.")
  private double notch;

  @Option(names = "--low-pass", paramLabel = "HZ", description = "Add a steep low-pass.")
  private double lowPass;

  @Option(names = "--average-reference", description = "Subtract the mean of the channels.")
  private boolean average;

  @Option(
      names = "--reject",
      paramLabel = "AMPLITUDE|auto",
      description =
          "Leave out segments above this peak-to-peak amplitude, or those that stand out in their"
              + " recording.")
  private String reject = "0";

  @Option(
      names = "--align",
      paramLabel = "subject|none",
      description = "Whiten each subject's signal by its own mean covariance (default: none).")
  private String align = "none";

  @Option(
      names = "--setting",
      paramLabel = "KEY=VALUE",
      description = "A feature setting, as under a config's features, such as gabor-filters=5.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Do share I of N of the recordings, counted from 1.")
  private String shard = "1/1";

  /**
   * Reads and checks {@code source}. With {@code maps}, the features must be drawable. {@code file}
   * is the output, if it is one file.
   */
  Exporter exporter(
      Path source, Workspace workspace, @Nullable MapOptions maps, @Nullable Path file) {
    int[] share = shard();
    if (!(overlap >= 0 && overlap <= 0.99)) {
      throw new BadInputException("--overlap", overlap + " is not a share", "give 0 to 0.99");
    }
    boolean automatic = reject.equalsIgnoreCase("auto");
    double limit = automatic ? 0 : new NumberStyle(true, false).parse(reject).orElse(-1);
    if (!(notch >= 0 && lowPass >= 0 && limit >= 0)) {
      throw new BadInputException(
          "--notch, --low-pass or --reject",
          "a value is negative or no number",
          "give a value above 0");
    }

    SignalOptions.Builder steps =
        SignalOptions.DEFAULT.toBuilder().band("--band", band).align("--align", align);
    if (segment != null) {
      steps.segment("--segment", segment);
    }
    steps.notch = notch;
    steps.lowPass = lowPass;
    steps.averageReference = average;
    steps.reject = limit;
    steps.overlap = overlap;
    steps.cleaning = Cleaning.NONE.plus(false, automatic);
    SignalOptions signal = data.request().adjusted(steps.build());
    FeatureOptions features = FeatureOptions.DEFAULT;
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      features = features.with("--setting", setting.getKey(), setting.getValue());
    }
    CheckedCohort loaded = data.request().load(source, false, workspace);
    Extractor extractor =
        Extractor.of(
            workspace,
            loaded
                .placed(
                    Recipe.DEFAULT
                        .with(signal)
                        .with(features)
                        .with(maps != null ? maps : MapOptions.DEFAULT))
                .within(loaded.channels(), source),
            Text.split(sets, ","),
            maps != null,
            source.toString());
    CheckedCohort usable = loaded.fitFor(List.of(extractor), workspace);
    if (file != null) {
      AtomicFile.checkWritable(file, data.request().inputs(loaded.cohort()));
    }
    // Norms come from the whole cohort, so that every shard has the same.
    return new Exporter(workspace, extractor, usable.cohort())
        .fitted()
        .of(usable.shard(share[0], share[1]).entries());
  }

  /** The share's number and the count of shares. */
  int[] shard() {
    int[] parts =
        shard.matches("\\d{1,9}/\\d{1,9}")
            ? Text.split(shard, "/").stream().mapToInt(Integer::parseInt).toArray()
            : new int[2];
    if (parts[0] < 1 || parts[0] > parts[1]) {
      throw new BadInputException(
          "--shard", "'" + shard + "' is not a share", "write I/N with I from 1 to N, such as 2/8");
    }
    return parts;
  }
}
