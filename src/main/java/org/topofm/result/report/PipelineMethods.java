package org.topofm.result.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.topofm.core.Text;
import org.topofm.core.io.Json;
import org.topofm.feature.Band;
import org.topofm.feature.FeatureSets;
import org.topofm.feature.signal.Crop;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Trials;
import org.topofm.input.recording.Window;
import org.topofm.map.topomap.Interpolation;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.MapStyle;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.classifier.Classifier;
import org.topofm.model.learn.step.ChannelRanking;
import org.topofm.model.learn.step.Selection;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.Encoder;
import org.topofm.network.train.TuningOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.BoundPipeline;
import org.topofm.table.extract.Encoders;

/** How one pipeline was made, in sentences. Each is empty where the pipeline has no such step. */
record PipelineMethods(BoundPipeline bound, TableBuilder tables) {
  Pipeline pipeline() {
    return bound.pipeline();
  }

  private Recipe recipe() {
    return bound.extractor().recipe();
  }

  private Header header() {
    return tables.cohort().entries().get(0).header();
  }

  String signal() {
    List<String> channels = recipe().channels();
    return (channels.equals(tables.cohort().data().channels())
            ? ""
            : "The channels " + Text.listed(channels) + " were used. ")
        + signal(recipe().signal(), header()).strip();
  }

  /** What its table holds, in words that follow its name. */
  String blocks() {
    List<Inputs.Block> blocks = pipeline().inputs().blocks();
    return Text.listed(
        IntStream.range(0, blocks.size())
            .mapToObj(
                b ->
                    block(b)
                        + (blocks.stream().allMatch(each -> each.weight() == blocks.get(0).weight())
                            ? ""
                            : " (weight " + Text.number(blocks.get(b).weight()) + ")"))
            .toList());
  }

  private String block(int number) {
    Inputs.Block block = pipeline().inputs().blocks().get(number);
    String names = String.join(" + ", block.features());
    return switch (block.kind()) {
      case HANDCRAFTED -> "the values of " + names;
      case SCALED, SCALED_CHANNELS -> "the scaled values that the maps of " + names + " show";
      case DEEP -> "the embedded maps of " + names;
      case COVARIATES -> "the covariates " + covariates(block.features());
      case IMPORTED ->
          "the columns of "
              + block.features().stream()
                  .map(file -> String.valueOf(Path.of(file).getFileName()))
                  .collect(Collectors.joining(" + "))
              + ", which were computed elsewhere";
    };
  }

  private String covariates(List<String> names) {
    return Text.listed(
        bound.regressors().stream()
            .filter(each -> names.contains(each.name()))
            .map(each -> each.name() + " (" + each.reading() + ")")
            .toList());
  }

  /** The definition of one set, as far as this pipeline uses it. */
  String set(String name) {
    List<FeatureSets.Pick> picks =
        bound.extractor().picks().stream().filter(pick -> pick.set().name().equals(name)).toList();
    if (picks.isEmpty()) {
      return "";
    }
    return Phrases.of("set", name)
        .map(
            phrase ->
                "The set "
                    + name
                    + " is "
                    + Phrases.filled(phrase, key -> setting(key, picks))
                    + ".")
        .orElse("The feature " + name + " is a plug-in's.");
  }

  private String setting(String key, List<FeatureSets.Pick> picks) {
    double rate = recipe().signal().rate(header().rate());
    return switch (key) {
      case "bands" ->
          Text.listed(
              picks.stream()
                  .flatMap(pick -> pick.set().reads(pick.feature(), rate).stream())
                  .map(Band::range)
                  .distinct()
                  .toList());
      case "baseline" -> baseline();
      default -> Text.number(recipe().features().number(key));
    };
  }

  private String baseline() {
    double seconds =
        recipe()
            .features()
            .changed()
            .getOrDefault(
                "waveform-baseline", List.of(recipe().signal().leadOf(header().trials().window())))
            .get(0);
    return seconds > 0
        ? "the baseline of " + Text.number(seconds) + " s before them"
        : "the whole segment, as there was no baseline";
  }

  String scaling() {
    MapOptions maps = recipe().maps();
    if (pipeline().inputs().blocks().stream().noneMatch(Inputs.Block::scaled)) {
      return "";
    }
    return "For a map, a feature's values were "
        + switch (maps.scaling()) {
          case Z ->
              "z-scaled for each electrode with "
                  + (maps.unfitted()
                      ? "the training subjects' norms"
                      : "the norms of the weights' fine-tuning")
                  + " (activity, peak-to-peak and kurtosis as logarithms), and held within 2.5"
                  + " standard deviations.";
          case FIXED -> "min-max scaled to the fixed ranges " + Json.compact(maps.ranges()) + ".";
          default -> "min-max scaled within each " + maps.scaling().key() + ".";
        };
  }

  String network() {
    if (!pipeline().deep()) {
      return "";
    }
    Encoders encoders = tables.encoders();
    Encoder encoder = encoders.of(pipeline());
    Backbone weights = encoders.backbone(pipeline().network());
    MapStyle style = recipe().maps().style();
    return Text.format(
        "The values were %s, and drawn as %2$dx%2$d %3$s images. %4$s gave %5$d values a map (%6$s;"
            + " weights %7$s, SHA-256 %8$s, in %9$s).",
        style.interpolation() == Interpolation.GRID
            ? "placed on a 9x9 electrode grid, whose empty cells took the mean of their neighbours"
            : "interpolated by spherical splines (Perrin et al., 1989)",
        encoder.side(),
        style.colours().key(),
        weights.layer().isEmpty()
            ? "Stage " + pipeline().network().stage() + " of a residual network (He et al., 2016)"
            : "The network",
        encoder.width(),
        encoder.source(),
        encoder.name(),
        StringUtils.left(weights.sha256(), 12),
        encoders.engine().precision().key());
  }

  String tuning() {
    List<TuningOptions> ways = pipeline().inputs().finetune();
    if (ways.isEmpty()) {
      return pipeline().deep() ? "The network was frozen." : "";
    }
    Function<Function<TuningOptions, Object>, String> each =
        value ->
            ways.stream()
                .map(value)
                .map(String::valueOf)
                .distinct()
                .collect(Collectors.joining(" or "));
    TuningOptions first = ways.get(0).upTo(pipeline().network().stage());
    return Text.format(
        "In each fold the network was fine-tuned, with %d stages frozen and %s, for up to %d epochs"
            + " of %s maps in batches of %d (%s, learning rate %s on a %s schedule, weight decay"
            + " %s; mirroring %s, shifts of %s pixels, noise of %s levels). A validation share of"
            + " %s of the training data chose the epoch and any setting, with a patience of %d.",
        first.frozenStages(),
        first.headPerFeature() ? "a head for each feature" : "one head",
        first.epochs(),
        first.epochSize() == 0 ? "all" : first.epochSize(),
        first.batch(),
        first.optimiser(),
        each.apply(way -> Text.number(way.learningRate())),
        first.schedule(),
        Text.number(first.weightDecay()),
        each.apply(way -> way.augmentation().mirror() ? "on" : "off"),
        each.apply(way -> way.augmentation().shift()),
        each.apply(way -> way.augmentation().noise()),
        Text.number(first.validation()),
        first.patience());
  }

  String choosing() {
    ChannelRanking ranking = pipeline().learning().ranking();
    int pairs = pipeline().learning().cspPairs();
    return ranking != null
        ? Text.format(
            "The top %d channels by %s were kept.", ranking.top(), ranking.measure().key())
        : pairs > 0
            ? Text.format(
                "Common spatial patterns (Ramoser et al., 2000) were fitted, and the log variances"
                    + " of %d filters at each end were kept.",
                pairs)
            : "";
  }

  String adjustment() {
    List<String> names = pipeline().learning().adjust();
    return names.isEmpty()
        ? ""
        : "The EEG columns were adjusted for "
            + covariates(names)
            + ": in each fold they were regressed on those over the training rows, without the"
            + " label and with every subject weighing the same, and that fit was subtracted from"
            + " the training and the test rows (Snoek et al., 2019).";
  }

  String selection() {
    Selection selection = pipeline().learning().selection();
    return !pipeline().learning().selects()
        ? ""
        : "Columns were selected by "
            + selection.method().key()
            + (selection.top() > 0
                ? ", which kept " + selection.top() + "."
                : selection.method() == Selection.Method.LASSO
                    ? ", at the penalty with the lowest deviance in inner folds."
                    : ", at p below " + Text.number(selection.alpha()) + ".");
  }

  String classifiers() {
    Learning learning = pipeline().learning();
    return "The columns were standardised, and classified by "
        + learning.classifiers().stream()
            .map(PipelineMethods::classifier)
            .collect(Collectors.joining("; and by "))
        + "."
        + (learning.classWeights() == ClassWeights.NONE
            ? " Every row weighed the same."
            : " Each class, and each subject within it, weighed the same in training.")
        + (learning.calibrated() ? " Scores were calibrated (Platt, 1999)." : "");
  }

  private static String classifier(Classifier classifier) {
    List<String> settings = new ArrayList<>();
    classifier
        .type()
        .defaults()
        .forEach(
            (name, usual) -> {
              List<String> values = classifier.parameters().getOrDefault(name, List.of(usual));
              settings.add(
                  name
                      + " "
                      + String.join(" or ", values)
                      + (values.size() > 1
                          ? " by " + classifier.innerFolds() + " inner folds"
                          : ""));
            });
    return Phrases.of("classifier", classifier.type().key()).orElseThrow()
        + (settings.isEmpty() ? "" : " (" + String.join(", ", settings) + ")");
  }

  String protocols() {
    return "Models were tested under "
        + Text.listed(pipeline().protocols().stream().map(PipelineMethods::protocol).toList())
        + ".";
  }

  private static String protocol(Protocol protocol) {
    List<String> options = protocol.kind().options();
    return Text.format(
        "%s (%s%d repeat%s; %s)",
        protocol.name(),
        options.contains("folds")
            ? protocol.folds() + " stratified folds, "
            : options.contains("test")
                ? "a test share of " + Text.number(protocol.test()) + ", "
                : "",
        protocol.repeats(),
        protocol.repeats() == 1 ? "" : "s",
        protocol.unseen()
            ? "all fitting saw training subjects only"
            : "test subjects were seen in fitting, so its scores do not hold for new subjects");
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

  private static String signal(SignalOptions signal, Header header) {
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
              Text.number(signal.low()),
              Text.number(signal.highAt(header.rate())),
              signal.order()));
    }
    if (signal.lowPass() > 0) {
      steps.add("low-passed at " + Text.number(signal.lowPass()) + " Hz (order 8)");
    }

    return "Recordings were "
        + String.join(", ", steps)
        + (steps.isEmpty() ? "" : " and ")
        + cut(signal, header.trials())
        + ". "
        + (signal.trials().aligned()
            ? "Each subject's signal was whitened by its own mean covariance (Euclidean alignment;"
                + " He and Wu, 2020), which read the test subjects' signal but no label. "
            : "")
        + (signal.cleaning().repair()
            ? "Flat, wild and uncorrelated channels were rebuilt by spherical splines (Perrin et"
                + " al., 1989), and the features of those channels were then imputed from a"
                + " training recording. "
            : "")
        + (signal.cleaning().rejectOutliers()
            ? "Segments whose amplitude stood out in their own recording were rejected. "
            : "")
        + (signal.reject() > 0
            ? "Segments above " + Text.number(signal.reject()) + " peak to peak were rejected. "
            : "");
  }
}
