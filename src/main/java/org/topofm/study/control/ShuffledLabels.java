package org.topofm.study.control;

import org.topofm.analysis.ControlFinding;
import org.topofm.core.Text;
import org.topofm.core.math.Seeds;
import org.topofm.dataset.FeatureTable;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.Result;
import org.topofm.pipeline.Pipeline;

/** Scores labels without meaning, under the headline's protocol and under segment folds. */
final class ShuffledLabels implements Control {
  @Override
  public ControlFinding run(Evidence evidence) {
    Protocol usual = Protocol.of(ProtocolKind.SEGMENT_KFOLD);
    Protocol segments =
        usual.withFolds(Math.min(usual.folds(), evidence.table().design().internal().length));
    long draw = Seeds.of(evidence.seed, -1);
    FeatureTable permuted =
        evidence.tableForSegments().with(evidence.table().design().permuted(draw, group -> 0));
    Pipeline pipeline = evidence.pipeline.named(ControlKind.SHUFFLED_LABELS.key());
    Protocol protocol = evidence.protocol;
    Result own = evidence.metrics(evidence.keep(evidence.permuted(pipeline.name(), draw)));
    Result leaked = evidence.metrics(evidence.score(pipeline.narrowed(segments), permuted));
    String finding =
        Text.format(
            "With labels shuffled between subjects, segment folds get %s of segments right. Under"
                + " %s the AUC is %.3f; one shuffle lands well to either side of 0.5, and only a"
                + " clear excess would point to a leak.",
            leaked.accuracy().percent(), protocol.name(), own.auc().value());
    // One permutation lands outside its interval now and then, so only a clear excess counts.
    boolean leak = protocol.unseen() && own.auc().low() > 0.6;
    return ControlFinding.of(
        leak, finding, own, leaked, evidence.metrics(evidence.under(segments)));
  }
}
