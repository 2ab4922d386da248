package org.topofm.study.control;

import org.topofm.core.Text;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;

/**
 * Whether a batch that was not trained on scores worse than random splits of the same size, in AUC
 * or in balanced accuracy.
 */
final class OtherBatch implements Control {
  private static final int REPEATS = 10;

  /** Each random split has norms of its own, and so embeds the cohort again. */
  private static final int REPEATS_WHEN_REDRAWN = 3;

  @Override
  public ControlFinding run(Evidence evidence) {
    if (evidence.table().design().batches().size() < 2) {
      return ControlFinding.untested(
          "The cohort names no batches, so transfer to another site or device is untested.");
    }
    Protocol byBatch = Protocol.of(ProtocolKind.LEAVE_ONE_BATCH_OUT);
    Predictions other =
        evidence
            .studied(byBatch)
            .orElseGet(() -> evidence.score(evidence.pipeline.narrowed(byBatch), evidence.table()));
    Protocol atRandom =
        Protocol.of(ProtocolKind.RANDOM_BATCHES)
            .withRepeats(evidence.pipeline.redraws() ? REPEATS_WHEN_REDRAWN : REPEATS);
    Predictions random = evidence.score(evidence.pipeline.narrowed(atRandom), evidence.table());
    Result across = evidence.metrics(other);
    Result mixed = evidence.metrics(random);
    String finding =
        Text.format(
            "On a batch that it was not trained on, the model has a balanced accuracy of %s and an"
                + " AUC of %s; on random splits of the same size, %.1f%% and %.3f. %s",
            across.balanced().percent(),
            across.auc().fraction(),
            100 * mixed.balanced().value(),
            mixed.auc().value(),
            other.scoredByBatch()
                ? "These are means over the batches, by their size."
                : "No batch has two classes, so the batches' scores are pooled, which lowers the"
                    + " AUC.");
    boolean ranking = evidence.compare(other, random, Metric.AUC).shown() < 0;
    boolean threshold = evidence.compare(other, random, Metric.BALANCED_ACCURACY).shown() < 0;
    String why =
        threshold && !ranking
            ? " The balanced accuracy is shown to fall and the AUC is not, as happens when a"
                + " threshold does not carry over."
            : "";
    return ControlFinding.of(finding + why, across, mixed)
        .doubting(
            ranking || threshold,
            () ->
                Doubt.measured(
                    ranking
                        ? "The score does not carry over to another batch."
                        : "The threshold does not carry over to another batch.",
                    "There",
                    mixed.auc().value() - across.auc().value(),
                    "Report the protocol leave-one-batch-out beside the headline."))
        .weakUnlessHigh();
  }
}
