package org.topofm.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.FairSplit;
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
    if (testCohort && protocols.stream().noneMatch(Protocol::external)) {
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
    // Subjects who each give a score of their own are often fewer than ten.
    if (data.cohort().level() == Level.TRIAL) {
      Predicate<Protocol> ofSubjects = each -> each.kind() == ProtocolKind.SUBJECT_KFOLD;
      skip(
          protocols,
          ofSubjects.and(each -> subjects == 1),
          "The cohort has one subject, so subject-kfold is skipped.",
          listener);
      protocols.replaceAll(
          each ->
              ofSubjects.test(each) && subjects > 1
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
      Design design = tables.planned(pipeline);
      for (Protocol protocol : pipeline.protocols()) {

        List<Split> splits = protocol.splits(design, config.seed());
        tell(design, protocol, splits, tables.workspace());
        folds.merge(pipeline.name(), (long) splits.size(), Long::sum);
      }
    }
    return folds;
  }

  /** Says which rows a protocol does not test, or does not train on. */
  private static void tell(
      Design design, Protocol protocol, List<Split> splits, Listener listener) {
    long tested =
        splits.stream()
            .flatMapToInt(split -> Arrays.stream(split.test()))
            .map(row -> design.member(row).number())
            .distinct()
            .count();
    long untested = design.members().stream().filter(member -> !member.external()).count() - tested;
    if (protocol.ownModels() && untested > 0) {
      listener.warn(
          Text.format(
              "Under %s, %d recordings are not tested, as their subjects' other recordings lack a"
                  + " class.",
              protocol.name(), untested));
    }
    double purged = new FairSplit(design, protocol).purged(splits);
    if (purged > 0) {
      listener.warn(
          Text.format(
              "Under %s, %.0f%% of the training rows are left out, as they overlap a test window or"
                  + " copy a tested recording.",
              protocol.name(), Math.max(1, 100 * purged)));
    }
  }
}
