package org.topofm.study.bundle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Recipe;
import org.topofm.table.extract.Clipping;
import org.topofm.table.extract.FitCheck;
import org.topofm.table.extract.RecordingFeatures;
import org.topofm.table.extract.Workspace;

/** What speaks against a model's answer for a recording. */
record Doubts(Bundle bundle, Workspace workspace) {
  /** A recording this many times as far out as the training data's reach is flagged. */
  private static final double FAR = 2.5;

  /**
   * Warns of clipping, and of signals that are unlike the training data's. It returns how each one
   * is.
   */
  Map<CohortEntry, List<String>> ofSignals(List<CohortEntry> entries) {
    Recipe recipe = bundle.recipe();
    Clipping.tell(
        workspace
            .workers()
            .map(
                entries.size(),
                e ->
                    Clipping.of(
                        entries.get(e),
                        recipe.channels(),
                        recipe.signal().cleaning().crop(),
                        workspace.store())),
        workspace);
    List<Fit> ofModel = bundle.fits().stream().filter(fit -> fit.part() == Fit.Part.MODEL).toList();
    List<List<String>> differences =
        new FitCheck(Origin.DEFAULT.with(recipe), entries, workspace).check(ofModel);
    return IntStream.range(0, entries.size())
        .boxed()
        .collect(Collectors.toMap(entries::get, differences::get));
  }

  /** One recording's, for its cell of the table. {@code rows} are standardised. */
  String of(RecordingFeatures features, float[][] rows, List<String> unlike) {
    CohortEntry entry = features.entry();
    List<String> doubts = new ArrayList<>();
    if (bundle.card().recordings().contains(entry.digest())
        || bundle.fits().stream().anyMatch(fit -> fit.seen().among(false).test(entry))) {
      doubts.add("was part of the training data");
    }
    if (Bundle.distance(rows) > FAR * bundle.card().reach()) {
      doubts.add("lies far outside the training data; check its unit, reference and channel order");
    }
    bundle.covariates().stream()
        .filter(each -> !features.facts().stream().allMatch(each::knows))
        .forEach(
            each ->
                doubts.add(
                    "has a level of '"
                        + each.name()
                        + "' that the training data lacked, so the model ignores it"));
    SignalOptions signal = bundle.recipe().signal();
    double rate = signal.resample();
    if (signal.highAt(entry.header().rate()) < signal.highAt(rate)) {
      doubts.add(
          "is sampled too slowly for the model's band, which ends at "
              + Text.number(signal.highAt(rate))
              + " Hz");
    }
    doubts.forEach(doubt -> workspace.warn(entry.source() + " " + doubt + "."));
    unlike.forEach(difference -> doubts.add("beside the training data it has " + difference));
    if (!features.rebuilt().isEmpty()) {
      doubts.add("rebuilt " + String.join(" ", features.rebuilt()) + " from the other channels");
    }
    if (entry.header().rate() != rate) {
      workspace.note(
          "Recordings at "
              + Text.number(entry.header().rate())
              + " Hz are resampled to the model's "
              + Text.number(rate)
              + " Hz.");
    }
    return String.join("; ", doubts);
  }
}
