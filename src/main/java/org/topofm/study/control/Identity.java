package org.topofm.study.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.model.design.Design;
import org.topofm.model.learn.step.Standardisation;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;
import org.topofm.table.dataset.RecordingProfiles;

/** Whether two subjects may be one person, and whether features give away whose segment it is. */
final class Identity implements Control {
  private static final int QUERIES = 400;
  private static final int TILE_VALUES = 1 << 22;

  @Override
  public ControlFinding run(Evidence evidence) {
    Design design = evidence.table().design();
    List<double[][]> halves =
        evidence.cohort().profiles().all().stream().map(RecordingProfiles.Profile::halves).toList();
    Optional<List<String>> twins = Twins.among(design.members(), halves);
    OptionalDouble share =
        evidence.pipeline.finetunes()
            ? OptionalDouble.empty()
            : recognised(
                design, evidence.table().inFirstFold(evidence.protocol, evidence.seed).x());
    if (twins.isEmpty() && share.isEmpty()) {
      return ControlFinding.untested(
          "Identity is untested: it needs recordings of 8 s or more, or fixed features and several"
              + " segments a subject.");
    }
    double chance = 1.0 / design.subjects(false);
    String told =
        share.isEmpty()
            ? ""
            : Text.format(
                " A segment's subject can be told from its features %.1f%% of the time; chance is"
                    + " %.1f%%.",
                100 * share.getAsDouble(), 100 * chance);
    if (twins.isPresent() && !twins.get().isEmpty()) {
      return ControlFinding.of(
              "These subjects match each other as closely as each matches itself: "
                  + Text.some(twins.get())
                  + ". If a pair is one person, the scores are not of unseen people."
                  + told)
          .doubting(
              true,
              () ->
                  Doubt.unmeasured(
                      "Two subjects may be one person.",
                      "If they are, join them with --subject-pattern or a manifest."));
    }
    String pairs =
        twins.isEmpty()
            ? "Subjects were not matched against each other."
            : "No two subjects match each other as closely as each matches itself.";
    return ControlFinding.of((told + " " + pairs).strip())
        .doubting(
            !evidence.protocol.bySubject()
                && !evidence.withinSubjects()
                && share.orElse(0) > 3 * chance,
            () ->
                Doubt.unmeasured(
                    "The model can recognise its test subjects.",
                    "Add the protocol subject-kfold."));
  }

  /**
   * The share of subjects' later segments whose nearest earlier one, among everyone's, is their
   * own. A fixed sample of them meets the others a tile at a time, so the time is linear.
   */
  static OptionalDouble recognised(Design design, float[][] x) {
    List<int[]> subjects = design.by(row -> design.member(row).subject(), design.all());
    int[] earlier =
        subjects.stream().flatMapToInt(rows -> Arrays.stream(rows).limit(half(rows))).toArray();
    int[] later =
        Indices.evenly(
            subjects.stream().flatMapToInt(rows -> Arrays.stream(rows).skip(half(rows))).toArray(),
            QUERIES);
    Standardisation scaling = Standardisation.of(Floats.rows(x, earlier));
    float[][] queries = scaling.apply(Floats.rows(x, later));
    double[] nearness = new double[later.length];
    Arrays.fill(nearness, Double.NEGATIVE_INFINITY);
    int[] nearest = new int[later.length];
    int step = Math.max(QUERIES, TILE_VALUES / x[0].length);
    for (int from = 0; from < earlier.length; from += step) {
      int[] tile = Arrays.copyOfRange(earlier, from, Math.min(earlier.length, from + step));
      float[][] known = scaling.apply(Floats.rows(x, tile));
      double[] norms = Matrices.squaredNorms(known);
      Matrices.forEachProduct(
          queries,
          known,
          (products, q) -> {
            for (int k = 0; k < tile.length; k++) {
              if (2 * products[k] - norms[k] > nearness[q]) {
                nearness[q] = 2 * products[k] - norms[k];
                nearest[q] = tile[k];
              }
            }
          });
    }
    IntPredicate right =
        q -> design.member(nearest[q]).subject().equals(design.member(later[q]).subject());
    return IntStream.range(0, later.length).map(q -> right.test(q) ? 1 : 0).average();
  }

  private static int half(int[] rows) {
    return (rows.length + 1) / 2;
  }
}
