package org.topofm.study.control;

import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.math.Indices;
import org.topofm.feature.FeatureOptions;
import org.topofm.feature.signal.Cleaning;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Result;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.model.pipeline.Recipe;
import org.topofm.result.analysis.ControlFinding;

/**
 * What the signal above 35 Hz alone scores, which is mostly muscle, mains and the amplifier, and
 * what the same features keep below 20 Hz. It says that the classes differ there, not that the
 * headline uses that.
 */
final class HighBand implements Control {
  private static final double LOWEST = 36;
  private static final double HIGHEST = 62;

  /** A narrower band says too little. */
  private static final double NARROWEST = 4;

  // These keep it cheap on any cohort.
  private static final int MOST_CHANNELS = 32;
  private static final int MOST_OF_TRIAL = 12;
  private static final int MOST_OF_RECORDING = 48;
  private static final int FOLDS = 5;

  @Override
  public List<Pipeline> extras(ControlPlan plan) {
    SignalOptions signal = plan.headline().pipeline().signal();
    double rate =
        plan.data().entries().stream()
            .mapToDouble(each -> signal.rate(each.header().rate()))
            .min()
            .orElseThrow();
    double top = Math.min(HIGHEST, Math.floor(rate / 2 - 2));
    return top < LOWEST + NARROWEST
        ? List.of()
        : List.of(
            band(plan, "high-band", LOWEST, top, Text.number(LOWEST) + "-" + Text.number(top)),
            band(plan, "low-band", 1, 20, "1-4, 4-8, 8-13, 13-20"));
  }

  private static Pipeline band(
      ControlPlan plan, String name, double low, double high, String covarianceBands) {
    Recipe lead = plan.headline().pipeline().inputs().recipe();
    List<String> all = lead.channels().isEmpty() ? plan.data().channels() : lead.channels();
    List<String> channels = Indices.evenly(all, MOST_CHANNELS);
    SignalOptions.Builder signal = lead.signal().toBuilder();
    signal.low = low;
    signal.high = high;
    signal.order = SignalOptions.DEFAULT.order();
    signal.lowPass = 0;
    signal.reject = 0;
    signal.overlap = 0;
    signal.cleaning =
        new Cleaning(
            signal.cleaning.crop(), signal.cleaning.repair(), false, signal.cleaning.reference());
    FeatureOptions features =
        FeatureOptions.DEFAULT.with(name, "covariance-bands", covarianceBands);
    List<Inputs.Block> blocks =
        Stream.of("covariance", "time")
            .map(set -> new Inputs.Block(Inputs.Block.Kind.HANDCRAFTED, List.of(set), 1))
            .toList();
    return new Pipeline(
        name,
        new Inputs(
            blocks, Recipe.DEFAULT.on(channels).with(signal.build()).with(features), List.of()),
        Learning.plain(ClassifierType.SVM, ClassWeights.BALANCED),
        List.of());
  }

  @Override
  public ControlFinding run(Evidence evidence) {
    List<Pipeline> bands = extras(evidence.plan);
    if (bands.isEmpty()) {
      return ControlFinding.untested("The sampling rate is too low for a band above 35 Hz.");
    }
    Protocol folds =
        Protocol.of(ProtocolKind.SUBJECT_KFOLD)
            .withFolds(Math.min(FOLDS, evidence.cohort().design().subjects(false)));
    List<Result> results =
        bands.stream()
            .map(
                band ->
                    evidence.metrics(evidence.score(band.narrowed(folds), HighBand::sampleSize)))
            .toList();
    boolean doubt = results.get(0).auc().low() > 0.5;
    String finding =
        Text.format(
            "The covariance and time features of %s-%s Hz alone, which is mostly muscle, mains and"
                + " the amplifier, give an AUC of %s on unseen subjects. The same features of 1-20"
                + " Hz give %s. Both take at most %d segments of a recording. %s",
            Text.number(LOWEST),
            Text.number(bands.get(0).signal().high()),
            results.get(0).auc().fraction(),
            results.get(1).auc().fraction(),
            evidence.cohort().entries().stream().mapToInt(HighBand::sampleSize).max().orElseThrow(),
            doubt
                ? "So the classes differ in the high band; this does not show how much of the"
                    + " headline rests on it."
                : "The classes are not shown to differ in the high band.");
    return ControlFinding.of(finding, results.toArray(Result[]::new))
        .doubting(
            doubt,
            () ->
                evidence.rival(
                    "The classes differ above 35 Hz, which is mostly muscle, mains and the"
                        + " amplifier.",
                    "Run the study again with 'signal: {band: 1-20}'.",
                    results.get(0)))
        .weakUnlessLow();
  }

  private static int sampleSize(CohortEntry entry) {
    return Math.min(MOST_OF_RECORDING, MOST_OF_TRIAL * entry.header().trials().all().size());
  }
}
