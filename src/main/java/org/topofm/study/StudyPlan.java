package org.topofm.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Split;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.study.config.Config;
import org.topofm.table.dataset.TableBuilder;
import org.topofm.table.extract.CheckedCohort;

/** Fits a config's protocols to the cohort, before any long work. */
final class StudyPlan {
  private StudyPlan() {}

  /**
   * Adds the test cohort's protocol if there is one. Skips those that the cohort cannot support.
   */
  static Pipeline suited(
      Pipeline pipeline, CheckedCohort data, boolean testCohort, Listener listener) {
    List<Protocol> protocols = new ArrayList<>(pipeline.protocols());
    if (testCohort
        && protocols.stream().noneMatch(each -> each.kind() == ProtocolKind.TEST_COHORT)) {
      protocols.add(Protocol.of(ProtocolKind.TEST_COHORT));
    }
    if (data.entries().stream().map(entry -> entry.id().batch()).distinct().count() < 2) {
      skip(
          protocols,
          each -> each.kind() == ProtocolKind.LEAVE_ONE_BATCH_OUT,
          "The cohort has no batches, so leave-one-batch-out is skipped.",
          listener);
    }
    int subjects = data.cohort().subjects().size();
    if (subjects == data.entries().size()) {
      skip(
          protocols,
          Protocol::ownModels,
          "No subject has two recordings, so leave-one-run-out is skipped.",
          listener);
    }
    // Studies of trials often have fewer than ten subjects, each of whom gives a score of their
    // own.
    if (data.cohort().hasTrials() && subjects == 1) {
      skip(
          protocols,
          each -> each.kind() == ProtocolKind.SUBJECT_KFOLD,
          "The cohort has one subject, so subject-kfold is skipped.",
          listener);
    } else if (data.cohort().hasTrials()) {
      protocols.replaceAll(
          each ->
              each.kind() == ProtocolKind.SUBJECT_KFOLD
                  ? each.withFolds(Math.min(each.folds(), subjects))
                  : each);
    }
    return pipeline.under(protocols);
  }

  /** Removes the protocols that cannot run, unless no other would be left. */
  private static void skip(
      List<Protocol> protocols, Predicate<Protocol> impossible, String warning, Listener listener) {
    if (!protocols.stream().allMatch(impossible) && protocols.removeIf(impossible)) {
      listener.warn(warning);
    }
  }

  /**
   * Counts each pipeline's folds, by its name. Refuses a protocol that cannot run, or whose
   * subjects the weights know.
   */
  static Map<String, Long> checkedFolds(Config config, TableBuilder tables) {
    Map<String, Long> folds = new HashMap<>();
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
        folds.merge(pipeline.name(), (long) splits.size(), Long::sum);
      }
    }
    return folds;
  }
}
