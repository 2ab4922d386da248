package org.topofm.study.control;

import org.topofm.core.Text;
import org.topofm.core.math.Seeds;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Result;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;
import org.topofm.table.dataset.FeatureTable;

/** Scores labels without meaning, under the headline's protocol and under segment folds. */
final class ShuffledLabels implements Control {
  private static final int FEW_FOLDS = 2;

  @Override
  public ControlFinding run(Evidence evidence) {
    Protocol usual = Protocol.of(ProtocolKind.ofSegments(evidence.cohort().design().level()));
    Protocol segments =
        usual.withFolds(Math.min(usual.folds(), evidence.table().design().internal().length));
    long draw = Seeds.of(evidence.seed, -1);
    FeatureTable table = evidence.tableForSegments();
    FeatureTable permuted = table.with(evidence.permuted(draw, group -> 0));
    Pipeline pipeline = evidence.pipeline.named(ControlKind.SHUFFLED_LABELS.key());
    Protocol protocol = evidence.protocol;
    FitBudget budget = FitBudget.of(permuted.design());
    // Other training rows would have other norms, and so every map would be embedded again.
    Result headline =
        evidence.metrics(
            evidence.keep(
                evidence.permuted(
                    pipeline.name(),
                    draw,
                    pipeline.redraws() ? (design, all) -> all : budget::thinned)));
    Result leaked =
        evidence.metrics(
            evidence.score(
                pipeline.narrowed(segments),
                permuted,
                splits -> budget.thinned(permuted.design(), splits)));
    boolean large = budget.exceededBy(segments.splits(permuted.design(), evidence.seed));
    Result real =
        evidence.metrics(
            evidence
                .studied(segments)
                .orElseGet(() -> withRealLabels(evidence, table, segments, large)));
    String sampled =
        large
            ? Text.format(
                " The table is large, so those segment folds train on a sample of about %d"
                    + " segments, as may the headline's protocol. With the real labels, the first"
                    + " %d of %d are scored, with at most %d inner folds, unless the study has"
                    + " them all.",
                budget.rows(), FEW_FOLDS, segments.folds(), FEW_FOLDS)
            : "";
    // One permutation lands outside its interval now and then, so only a clear excess counts.
    boolean leak = protocol.unseen() && headline.auc().low() > 0.6;
    String reading =
        leak
            ? "That is far above the 0.5 of labels without meaning, and points to a leak."
            : protocol.unseen()
                ? "One permutation lands well to either side of 0.5, and this is no clear excess."
                : "That protocol has seen its test subjects, so it may score above 0.5.";
    String finding =
        Text.format(
            "With labels permuted %s subjects, segment folds get %s of segments right. Under"
                + " %s the AUC is %s. %s",
            evidence.withinSubjects() ? "within" : "between",
            leaked.accuracy().percent(),
            protocol.name(),
            headline.auc().fraction(),
            reading);
    return ControlFinding.of(finding + sampled, headline, leaked, real)
        .doubting(
            leak,
            () ->
                new Doubt(
                    Text.format(
                        "Labels without meaning reach an AUC of %.2f, so something leaks.",
                        headline.auc().value()),
                    "Look for one person under two names, and for imported features that were"
                        + " fitted to these subjects.",
                    headline.auc().value() - 0.5))
        .weak(protocol.unseen() && headline.auc().high() > 0.95, "a leak");
  }

  /**
   * A large table gets few folds and few inner folds. They keep all their training rows, since a
   * sample would lower the score that shows what a shared subject is worth.
   */
  private static Predictions withRealLabels(
      Evidence evidence, FeatureTable table, Protocol segments, boolean large) {
    Pipeline pipeline = evidence.pipeline.narrowed(segments);
    return large
        ? evidence.score(
            pipeline.with(pipeline.learning().withInnerFolds(FEW_FOLDS)),
            table,
            splits -> splits.subList(0, FEW_FOLDS))
        : evidence.score(pipeline, table);
  }
}
