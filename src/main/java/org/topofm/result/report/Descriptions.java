package org.topofm.result.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.core.io.Digest;
import org.topofm.feature.signal.Crop;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Trials;
import org.topofm.input.recording.Window;
import org.topofm.map.topomap.Interpolation;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.Scaling;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.step.ChannelRanking;
import org.topofm.model.pipeline.Headline;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.Encoder;
import org.topofm.result.report.ReportContent.Fact;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Losses;

/** A study's cohort and methods in words, for the report. */
public final class Descriptions {
  private Descriptions() {}

  /**
   * The notes of a study.
   *
   * @param losses the headline's
   * @param tuned whether the headline had inner folds
   */
  public static ReportContent.Notes of(
      TableBuilder tables,
      Headline headline,
      ReportContent.Heading heading,
      Losses losses,
      boolean tuned) {
    return new ReportContent.Notes(
        cohort(tables.cohort().data(), losses),
        tables.cohort().assumptions(),
        tables.workspace().warnings(),
        provenance(tables, heading),
        methods(tables, headline, heading.seed(), tuned));
  }

  private static List<Fact> cohort(CheckedCohort data, Losses losses) {
    List<Fact> facts = new ArrayList<>();
    Function<CohortEntry, String> group =
        each ->
            Losses.heading(each.id().label(), "")
                + (each.id().batch().isEmpty() ? "" : ", " + each.id().batch());
    Groups.sorted(data.entries(), group)
        .forEach((name, entries) -> facts.add(new Fact(name, size(data.cohort().with(entries)))));
    Stream<String> rates =
        data.entries().stream().map(each -> Text.number(each.header().rate()) + " Hz");
    facts.add(new Fact("Rate", String.join(", ", rates.distinct().toList())));
    facts.add(new Fact("Channels", String.join(" ", data.channels())));
    if (!losses.trialsText().isEmpty()) {
      facts.add(new Fact("Trials", losses.trialsText()));
    }
    losses
        .lines()
        .forEach(
            (label, line) ->
                facts.add(
                    new Fact(
                        label.equals(RecordingId.BY_TRIAL) ? "Cleaning" : "Cleaning of " + label,
                        line)));
    return facts;
  }

  private static String size(Cohort part) {
    DoubleSummaryStatistics seconds =
        part.entries().stream().mapToDouble(each -> each.header().seconds()).summaryStatistics();
    return Text.format(
        "%d subjects, %d recordings of %.0f to %.0f s",
        part.subjects().size(), seconds.getCount(), seconds.getMin(), seconds.getMax());
  }

  private static List<Fact> provenance(TableBuilder tables, ReportContent.Heading heading) {
    Digest data = new Digest();
    tables.cohort().entries().forEach(entry -> data.add(entry.digest()));
    List<Fact> facts = new ArrayList<>();
    facts.add(new Fact("topofm", Installation.version()));
    facts.add(new Fact("config", heading.study()));
    facts.add(new Fact("seed", String.valueOf(heading.seed())));
    facts.add(new Fact("data digest", data.hex()));
    new TreeMap<>(tables.encoders().describe())
        .forEach((name, value) -> facts.add(new Fact(name, value)));
    return facts;
  }

  private static String methods(TableBuilder tables, Headline headline, long seed, boolean tuned) {
    Design design = tables.cohort().design();
    Pipeline pipeline = headline.pipeline();
    Protocol protocol = headline.protocol();
    Learning learning = pipeline.learning();
    StringBuilder text =
        new StringBuilder(
                Text.format(
                    "EEG of %d subjects (%d channels) was analysed with topofm %s. ",
                    design.subjects(false),
                    tables.bind(pipeline).extractor().recipe().channels().size(),
                    Installation.version()))
            .append(signal(pipeline.signal(), tables.cohort().entries().get(0).header().trials()));
    for (Inputs.Block part : pipeline.inputs().blocks()) {
      text.append(block(part, pipeline, tables));
    }
    ChannelRanking ranking = learning.ranking();
    if (ranking != null) {
      text.append(
          Text.format(
              "The top %d channels by %s were kept. ", ranking.top(), ranking.measure().key()));
    }
    if (learning.cspPairs() > 0) {
      text.append(
          Text.format(
              "Common spatial patterns were fitted to them, and the log variances of %d filters at"
                  + " each end were kept. ",
              learning.cspPairs()));
    }
    if (learning.selects()) {
      text.append("Features were selected by " + learning.selection().method().key() + ". ");
    }
    text.append(
        Text.format(
            "Standardised features were classified by %s under the protocol %s (%s%d repeat%s, seed"
                + " %d). ",
            learning.classifiers().get(0).type().key(),
            protocol.name(),
            protocol.kind().options().contains("folds") ? protocol.folds() + " folds, " : "",
            protocol.repeats(),
            protocol.repeats() == 1 ? "" : "s",
            seed));
    if (design.subjects(true) > 0) {
      text.append(
          Text.format(
              "A model that was fitted to all of those subjects was tested on a separate cohort of"
                  + " %d. ",
              design.subjects(true)));
    }
    return text.append(
            protocol.unseen()
                ? "Scaling, selection and tuning saw training subjects only. "
                : "Test subjects were seen in fitting, so the scores do not hold for new subjects."
                    + " ")
        .append(
            learning.classWeights() == ClassWeights.NONE
                ? ""
                : "Each class, and each subject within it, weighed the same in training, and "
                    + (tuned
                        ? "the threshold was set in inner folds. "
                        : "the threshold stayed at 0, as a class was too small for inner folds. "))
        .append(
            (design.level() == Level.TRIAL
                    ? "A trial's score is the mean over its segments"
                        + (protocol.withinSubjects(design)
                            ? ", and each metric is the mean over the subjects who have several"
                                + " classes."
                            : ".")
                    : "A subject's score is the mean over its segments; one who is in several"
                        + " classes has a score for each recording.")
                + " Intervals are 95% intervals from 1,000 bootstrap resamples of subjects, widened"
                + " under cross-validation for the refitting of the model (Nadeau and Bengio,"
                + " 2003), and paired p-values are Holm-corrected.")
        .toString();
  }

  private static String block(Inputs.Block block, Pipeline pipeline, TableBuilder tables) {
    String features = String.join(", ", block.features());
    MapOptions maps = pipeline.inputs().recipe().maps();
    String scaled =
        maps.scaling() == Scaling.Z
            ? "z-scaled for each electrode with "
                + (maps.unfitted()
                    ? "the training subjects' norms"
                    : "the norms of the weights' fine-tuning")
            : "min-max scaled (span: " + maps.scaling().key() + ")";
    return switch (block.kind()) {
      case HANDCRAFTED -> "The " + features + " features were used as values. ";
      case SCALED, SCALED_CHANNELS ->
          "The "
              + features
              + " features were "
              + scaled
              + ", and used as the values that their maps show. ";
      case COVARIATES -> "The covariates " + features + " were used as columns. ";
      case IMPORTED -> "Features that were computed elsewhere were imported. ";
      case DEEP -> {
        Encoder encoder = tables.encoders().of(pipeline);
        yield Text.format(
            "The %s features were %s, %s, drawn as %4$dx%4$d %5$s maps and embedded with %6$s"
                + " (weights: %7$s). ",
            features,
            scaled,
            maps.style().interpolation() == Interpolation.GRID
                ? "placed on a 9x9 electrode grid"
                : "interpolated by spherical splines",
            encoder.side(),
            maps.style().colours().key(),
            encoder.source(),
            tables.encoders().name(pipeline));
      }
    };
  }

  private static String cut(SignalOptions signal, Trials trials) {
    String segments =
        Text.format(
            "cut into %s s segments with %.0f%% overlap",
            Text.number(signal.segment()), 100 * signal.overlap());
    if (trials.chosen().isEmpty()) {
      return signal.segment() == 0 ? "taken whole" : segments;
    }
    Window window = trials.window();
    String span =
        window.given()
            ? Text.format(
                "from %s to %s s after each event's onset",
                Text.number(window.from()), Text.number(window.to()))
            : "of each event's duration";
    return "then divided into trials "
        + span
        + (signal.segmentOf(window) == 0 ? "" : ", which were " + segments);
  }

  private static String signal(SignalOptions signal, Trials trials) {
    List<String> steps = new ArrayList<>();
    if (!signal.cleaning().crop().equals(Crop.NONE)) {
      steps.add("cropped to " + signal.cleaning().crop().text());
    }
    if (signal.resample() > 0) {
      steps.add("resampled to " + Text.number(signal.resample()) + " Hz");
    }
    if (signal.averageReference()) {
      steps.add("re-referenced to the average");
    }
    if (signal.notch() > 0) {
      steps.add("notch-filtered at " + Text.number(signal.notch()) + " Hz");
    }
    if (signal.high() > 0) {
      steps.add(
          Text.format(
              "filtered to %s-%s Hz (zero-phase Butterworth, order %d)",
              Text.number(signal.low()), Text.number(signal.high()), signal.order()));
    }
    if (signal.lowPass() > 0) {
      steps.add("low-passed at " + Text.number(signal.lowPass()) + " Hz");
    }

    return "Recordings were "
        + String.join(", ", steps)
        + (steps.isEmpty() ? "" : " and ")
        + cut(signal, trials)
        + ". "
        + (signal.trials().aligned()
            ? "Each subject's signal was whitened by its own mean covariance (Euclidean alignment;"
                + " He and Wu, 2020), which read the test subjects' signal but no label. "
            : "")
        + (signal.cleaning().repair()
            ? "Flat, wild and uncorrelated channels were rebuilt by spherical splines, and the"
                + " features of those channels were then imputed from a training recording. "
            : "")
        + (signal.cleaning().rejectOutliers()
            ? "Segments whose amplitude stood out in their own recording were rejected. "
            : "")
        + (signal.reject() > 0
            ? "Segments above " + Text.number(signal.reject()) + " peak to peak were rejected. "
            : "");
  }
}
