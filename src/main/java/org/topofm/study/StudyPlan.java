package org.topofm.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.topofm.config.Config;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.dataset.TableBuilder;
import org.topofm.design.Design;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.Split;
import org.topofm.extract.CheckedCohort;
import org.topofm.pipeline.Pipeline;

/** Fits a config's protocols to the cohort, before any long work. */
final class StudyPlan {
  private StudyPlan() {}

  /**
   * Adds the test cohort's protocol if there is one. Drops a protocol of batches or of runs on a
   * cohort that has none, unless it is the only one.
   */
  static Pipeline suited(
      Pipeline pipeline, CheckedCohort data, boolean testCohort, Listener listener) {
    List<Protocol> protocols = new ArrayList<>(pipeline.protocols());
    if (testCohort
        && protocols.stream().noneMatch(each -> each.kind() == ProtocolKind.TEST_COHORT)) {
      protocols.add(Protocol.of(ProtocolKind.TEST_COHORT));
    }
    Predicate<Protocol> byBatch = each -> each.kind() == ProtocolKind.LEAVE_ONE_BATCH_OUT;
    if (data.entries().stream().map(entry -> entry.id().batch()).distinct().count() < 2
        && !protocols.stream().allMatch(byBatch)
        && protocols.removeIf(byBatch)) {
      listener.warn("The cohort has no batches, so leave-one-batch-out is skipped.");
    }
    if (data.cohort().subjects().size() == data.entries().size()
        && !protocols.stream().allMatch(Protocol::ownModels)
        && protocols.removeIf(Protocol::ownModels)) {
      listener.warn("No subject has two recordings, so leave-one-run-out is skipped.");
    }
    return pipeline.under(protocols);
  }

  /** Counts the folds. Refuses a protocol that cannot run, or whose subjects the weights know. */
  static long checkedFolds(Config config, TableBuilder tables) {
    long folds = 0;
    for (Pipeline pipeline : config.pipelines()) {
      Design design = tables.cohort().plannedRows(tables.bind(pipeline));
      for (Protocol protocol : pipeline.protocols()) {
        tables.requireUnseen(pipeline, protocol);
        List<Split> splits = protocol.splits(design, config.seed());
        long untested =
            Arrays.stream(design.internal())
                    .map(row -> design.rows().get(row).member())
                    .distinct()
                    .count()
                - splits.size() / protocol.repeats();
        if (protocol.ownModels() && untested > 0) {
          tables
              .workspace()
              .warn(
                  Text.format(
                      "Under %s, %d recordings are not tested, as their subjects' other recordings"
                          + " lack a class.",
                      protocol.name(), untested));
        }
        folds += splits.size();
      }
    }
    return folds;
  }
}
