package org.topofm.study.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.cohort.CohortEntry;
import org.topofm.config.Config;
import org.topofm.core.BadInputException;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.math.Seeds;
import org.topofm.dataset.FeatureTable;
import org.topofm.evaluate.Bootstrap;
import org.topofm.evaluate.Comparison;
import org.topofm.evaluate.Metric;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.TrialMetrics;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.extract.Encoders;
import org.topofm.feature.Column;
import org.topofm.feature.FeatureOptions;
import org.topofm.fit.CrossValidation;
import org.topofm.learn.Classifier;
import org.topofm.learn.ClassifierType;
import org.topofm.network.weights.Weights;
import org.topofm.pipeline.Pipeline;
import org.topofm.report.ReportContent.Control;
import org.topofm.signal.SignalOptions;
import org.topofm.study.Headline;
import org.topofm.study.Lab;
import org.topofm.topomap.MapOptions;

/** The checks that say how far a study's headline can be believed. */
public final class Controls {
  private static final int RANDOM_SPLITS = 10;

  private final Lab lab;
  private final Config config;
  private final Pipeline lead;
  private final Protocol protocol;

  /** The pipelines that controls add, by control. */
  private final Map<String, Pipeline> variants = new LinkedHashMap<>();

  private final List<TrialPredictions> scored = new ArrayList<>();

  public Controls(Lab lab, Config config, Headline headline) {
    this.lab = lab;
    this.config = config;
    this.lead = headline.pipeline();
    this.protocol = headline.protocol();
    mainsRemoved(config, lab.profiles().mains(), lab.data().entries())
        .ifPresent(variant -> variants.put("mains-removed", variant));
    untrained(config, lab.networks()).ifPresent(variant -> variants.put("untrained", variant));
  }

  /**
   * The headline behind a low-pass 10 Hz under the mains, if the config asks for it and the rate
   * allows it.
   */
  public static Optional<Pipeline> mainsRemoved(
      Config config, int mains, List<CohortEntry> entries) {
    Headline headline = Headline.of(config);
    Pipeline lead = headline.pipeline();
    double edge = mains - 10;
    return Optional.of(
            Headline.narrowed(
                lead.variant("mains-removed", lead.signal().withLowPass(edge), lead.untrained()),
                headline.protocol()))
        .filter(
            variant ->
                config.controls().contains("mains-removed")
                    && entries.stream()
                        .allMatch(entry -> lead.signal().rate(entry.header().rate()) > 2 * edge));
  }

  /** The first pretrained pipeline on the untrained network, if the config asks for it. */
  public static Optional<Pipeline> untrained(Config config, Encoders networks) {
    return config.controls().contains("untrained")
        ? pretrained(config, networks)
            .map(
                deep ->
                    Headline.narrowed(
                        deep.variant("untrained", deep.signal(), true),
                        Headline.of(config).protocol()))
        : Optional.empty();
  }

  public Collection<Pipeline> variants() {
    return variants.values();
  }

  /** The predictions behind the controls that have run. */
  public List<TrialPredictions> outcomes() {
    return scored;
  }

  public List<Control> run(List<TrialPredictions> study) {
    List<Control> controls = new ArrayList<>(List.of(duplicates()));
    TrialPredictions real = Headline.find(study, lead, protocol.name()).orElseThrow();
    if (config.controls().isEmpty() && config.permutations() == 0) {
      return controls;
    }
    try (FeatureTable data = lab.dataset(lab.source(lead));
        Progress progress =
            lab.workspace()
                .start("controls", config.controls().size() + config.permutations(), "controls")) {
      for (String name : config.controls()) {
        try {
          controls.add(
              switch (name) {
                case "shuffled-labels" -> shuffled(data, study);
                case "nuisance" -> nuisance();
                case "other-batch" -> otherBatch(data, study);
                case "identity" -> identity(data);
                case "mains-removed" -> mainsRemoved(real);
                default -> untrained(study);
              });
        } catch (BadInputException e) {
          // A control that this cohort cannot support, such as batches that hold one class each,
          // must not cost the study.
          controls.add(
              new Control(
                  name,
                  true,
                  "The control " + name + " could not run. " + e.getMessage(),
                  List.of()));
        }
        progress.advance(1);
      }
      if (config.permutations() > 0) {
        controls.add(permutations(data, real, progress));
      }
    }
    return controls;
  }

  private Control duplicates() {
    List<String> pairs =
        lab.duplicates().stream()
            .map(pair -> pair.get(0).id().name() + " = " + pair.get(1).id().name())
            .toList();
    return new Control(
        "duplicates",
        !pairs.isEmpty(),
        pairs.isEmpty()
            ? "No recording appears under two names."
            : "The same recording appears under two names: "
                + Text.some(pairs)
                + ". Those subjects were kept in one fold.",
        List.of());
  }

  private Control shuffled(FeatureTable data, List<TrialPredictions> study) {
    Protocol segments = Protocol.of(ProtocolKind.SEGMENT_KFOLD);
    segments =
        new Protocol(
            segments.kind(),
            Math.min(segments.folds(), data.rows().internal().length),
            1,
            segments.test(),
            false,
            false);
    FeatureTable dealt = data.with(lab.roster().shuffled(Seeds.of(config.seed(), -1)));
    TrialMetrics own = result(score("shuffled-labels", dealt, protocol.withRepeats(1)));
    TrialMetrics leaked = result(score("shuffled-labels", dealt, segments));
    TrialMetrics inflated = result(reuse(study, data, segments));
    // One deal of labels lands outside its interval now and then, so only a clear excess counts.
    return new Control(
        "shuffled-labels",
        protocol.unseen() && own.auc().low() > 0.6,
        Text.format(
            "With labels shuffled between subjects, segment folds score %3$s. Under %1$s the AUC is"
                + " %2$.3f; one shuffle lands well to either side of 0.5, and only a clear excess"
                + " would point to a leak.",
            protocol.name(), own.auc().value(), leaked.accuracy().percent()),
        List.of(own, leaked, inflated));
  }

  private Control nuisance() {
    float[][] x = lab.profiles().nuisance();
    if (Arrays.stream(x).allMatch(row -> Arrays.equals(row, x[0]))) {
      return new Control(
          "nuisance",
          false,
          "The recordings do not differ in length, offset, gain or mains level.",
          List.of());
    }
    Pipeline plain =
        Pipeline.plain(
                "nuisance",
                List.of(new Pipeline.Part(false, List.of(), 1)),
                SignalOptions.DEFAULT,
                FeatureOptions.DEFAULT,
                MapOptions.DEFAULT)
            .scoredBy(
                List.of(Classifier.of(ClassifierType.LOGISTIC)),
                List.of(
                    protocol.unseen() ? protocol : Protocol.of(ProtocolKind.LEAVE_ONE_SUBJECT_OUT)),
                false);
    List<Column> columns =
        Stream.of("length", "offset", "gain", "mains")
            .map(name -> new Column(name, name, List.of()))
            .toList();
    TrialMetrics result =
        result(
            keep(
                new CrossValidation(
                    lab,
                    plain,
                    new FeatureTable(
                        lab.rows(e -> IntStream.of(0)),
                        x,
                        columns,
                        new int[columns.size()],
                        List.of(),
                        List.of(),
                        null),
                    config.seed())));
    return new Control(
        "nuisance",
        result.auc().low() > 0.5,
        Text.format(
            "Length, offset, gain and the %d Hz mains level alone, with no brain signal, sort %s of"
                + " unseen subjects, AUC %s.",
            lab.profiles().mains(), result.accuracy().percent(), result.auc().fraction()),
        List.of(result));
  }

  private Control otherBatch(FeatureTable data, List<TrialPredictions> study) {
    if (data.rows().batches().size() < 2) {
      return new Control(
          "other-batch",
          false,
          "The cohort names no batches, so transfer to another site or device is untested.",
          List.of());
    }
    TrialPredictions other = reuse(study, data, Protocol.of(ProtocolKind.LEAVE_ONE_BATCH_OUT));
    TrialPredictions random =
        score(
            lead.name(), data, Protocol.of(ProtocolKind.RANDOM_BATCHES).withRepeats(RANDOM_SPLITS));
    TrialMetrics across = result(other);
    TrialMetrics within = result(random);
    return new Control(
        "other-batch",
        shown(other, random) < 0,
        Text.format(
            "On a batch that it was not trained on, the model sorts %s of subjects, AUC %.3f; on"
                + " random splits of the same size, %.1f%% and %.3f.",
            across.accuracy().percent(),
            across.auc().value(),
            100 * within.accuracy().value(),
            within.auc().value()),
        List.of(across, within));
  }

  private Control identity(FeatureTable data) {
    OptionalDouble share =
        data.tuner() != null ? OptionalDouble.empty() : Identification.share(data);
    return new Control(
        "identity",
        !protocol.bySubject() && share.orElse(0) > 3.0 / lab.roster().subjects(),
        share.isEmpty()
            ? "Identity is untested: it needs fixed features and several segments a subject."
            : Text.format(
                "A segment's subject can be told from its features %.1f%% of the time; chance is"
                    + " %.1f%%.",
                100 * share.getAsDouble(), 100.0 / lab.roster().subjects()),
        List.of());
  }

  private Control mainsRemoved(TrialPredictions real) {
    Pipeline variant = variants.get("mains-removed");
    if (variant == null) {
      return new Control(
          "mains-removed",
          false,
          "The sampling rate is too low for a low-pass under the mains frequency.",
          List.of());
    }
    TrialPredictions without = scoreVariant(variant);
    TrialMetrics result = result(without);
    return new Control(
        "mains-removed",
        shown(without, real) < 0,
        Text.format(
            "Behind a steep low-pass at %s Hz the model scores %s, AUC %.3f; the change in AUC is"
                + " %s.",
            Text.number(variant.signal().lowPass()),
            result.accuracy().percent(),
            result.auc().value(),
            change(without, real)),
        List.of(result));
  }

  private Control untrained(List<TrialPredictions> study) {
    Pipeline variant = variants.get("untrained");
    if (variant == null) {
      return new Control(
          "untrained",
          false,
          "No pipeline uses a pretrained network under "
              + protocol.name()
              + ", so there is none to replace.",
          List.of());
    }
    TrialPredictions given =
        Headline.find(study, pretrained(config, lab.networks()).orElseThrow(), protocol.name())
            .orElseThrow();
    TrialPredictions random = scoreVariant(variant);
    TrialMetrics result = result(random);
    boolean helps = shown(given, random) > 0;
    return new Control(
        "untrained",
        !helps,
        Text.format(
            "With the untrained network, %s scores %s, AUC %.3f; the change in AUC is %s%s.",
            given.trial().pipeline(),
            result.accuracy().percent(),
            result.auc().value(),
            change(random, given),
            helps ? "" : ", so pretraining is not shown to help"),
        List.of(result));
  }

  /**
   * Phipson and Smyth's (2010) p-value: the share of label deals, the real one included, that reach
   * the real AUC.
   */
  private Control permutations(FeatureTable data, TrialPredictions real, Progress progress) {
    ToDoubleFunction<TrialPredictions> auc =
        outcome -> Metric.AUC.of(outcome.repeats(real.trial().level()).get(0));
    int reached = 1;
    for (int p = 0; p < config.permutations(); p++) {
      TrialPredictions dealt =
          new CrossValidation(
                  lab,
                  Headline.narrowed(lead, protocol.withRepeats(1)),
                  data.with(lab.roster().shuffled(Seeds.of(config.seed(), -2 - p))),
                  config.seed())
              .run(CrossValidation.Observer.NONE)
              .get(0);
      reached += auc.applyAsDouble(dealt) >= auc.applyAsDouble(real) ? 1 : 0;
      progress.advance(1);
    }
    double p = reached / (config.permutations() + 1.0);
    return new Control(
        "permutations",
        p > 0.05,
        Text.format(
            "%d of %d label permutations reach the real AUC, so p = %.4f.",
            reached - 1, config.permutations(), p),
        List.of());
  }

  private static Optional<Pipeline> pretrained(Config config, Encoders networks) {
    return config.pipelines().stream()
        .filter(
            pipeline ->
                pipeline.deep()
                    && pipeline.protocols().contains(Headline.of(config).protocol())
                    && !networks.of(pipeline).weights().name().equals(Weights.UNTRAINED))
        .findFirst();
  }

  private TrialPredictions reuse(List<TrialPredictions> study, FeatureTable data, Protocol wanted) {
    return Headline.find(study, lead, wanted.name())
        .orElseGet(() -> score(lead.name(), data, wanted));
  }

  private TrialPredictions score(String name, FeatureTable data, Protocol under) {
    return keep(
        new CrossValidation(
            lab,
            Headline.narrowed(lead.variant(name, lead.signal(), lead.untrained()), under),
            data,
            config.seed()));
  }

  private TrialPredictions scoreVariant(Pipeline variant) {
    try (FeatureTable data = lab.dataset(lab.source(variant))) {
      return keep(new CrossValidation(lab, variant, data, config.seed()));
    }
  }

  private TrialPredictions keep(CrossValidation validation) {
    TrialPredictions outcome = validation.run(CrossValidation.Observer.NONE).get(0);
    scored.add(outcome);
    return outcome;
  }

  private TrialMetrics result(TrialPredictions outcome) {
    return Bootstrap.metrics(outcome, outcome.trial().level(), config.seed());
  }

  private int shown(TrialPredictions first, TrialPredictions second) {
    return Comparison.of(first, second, config.seed()).stream()
        .findFirst()
        .map(Comparison::shown)
        .orElse(0);
  }

  private String change(TrialPredictions first, TrialPredictions second) {
    return Comparison.of(first, second, config.seed()).stream()
        .findFirst()
        .map(comparison -> comparison.difference().signed())
        .orElse("undefined");
  }
}
