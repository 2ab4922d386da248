package org.topofm.study.control;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.design.Row;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;

/**
 * Whether a trial's place in its run, or the class of the trial before, gives its label. In a
 * design of blocks both do, and any slow drift then passes for a class.
 */
final class Order implements Control {
  /** A run's time is taken in at most this many parts. */
  private static final int MOST_PARTS = 32;

  /** Runs with equally many trials of each class alternate a little, which is no flaw. */
  private static final double HARMLESS_AUC = 0.55;

  @Override
  public ControlFinding run(Evidence evidence) {
    Design all = evidence.cohort().design();
    Map<Member, List<Row>> runs = Groups.inOrder(all.rows(), Row::member);
    Function<Row, List<Row>> runOf = trial -> requireNonNull(runs.get(trial.member()));
    int parts =
        Math.min(MOST_PARTS, runs.values().stream().mapToInt(List::size).max().orElseThrow());
    Function<Row, double[]> place =
        trial -> oneOf(parts, trial.trial() * parts / runOf.apply(trial).size());
    ToIntFunction<Row> previous =
        trial -> trial.trial() == 0 ? -1 : runOf.apply(trial).get(trial.trial() - 1).label();
    Optional<Result> time = TrialValues.of(evidence, place).scored(evidence, "order-time");
    Optional<Result> before =
        TrialValues.of(evidence, trial -> oneOf(all.classes().size(), previous.applyAsInt(trial)))
            .scored(evidence, "order-previous");
    if (time.isEmpty() || before.isEmpty()) {
      return ControlFinding.untested("The order is untested: it needs runs of several trials.");
    }
    boolean doubt =
        Stream.of(time.get(), before.get())
            .anyMatch(each -> TrialValues.exceeds(each, HARMLESS_AUC));
    double repeats =
        all.rows().stream()
            .filter(trial -> trial.trial() > 0)
            .mapToDouble(trial -> trial.label() == previous.applyAsInt(trial) ? 1 : 0)
            .average()
            .orElse(0);
    return ControlFinding.of(
            Text.format(
                "A trial's place in its run alone gives %s, and the class of the trial before gives"
                    + " %s; %.0f%% of trials repeat that class. %s",
                TrialValues.figures(time.get()),
                TrialValues.figures(before.get()),
                100 * repeats,
                doubt
                    ? "So the order is not random, and drift or an after-effect of the last trial"
                        + " can pass for a class."
                    : "Neither is shown to pass an AUC of " + HARMLESS_AUC + "."),
            time.get(),
            before.get())
        .doubting(
            doubt,
            () ->
                evidence.rival(
                    "The order of the trials gives the label.",
                    "Only a recording with the classes in random order rules that out.",
                    time.get(),
                    before.get()))
        .weakUnlessLow();
  }

  private static double[] oneOf(int count, int which) {
    return IntStream.range(0, count).mapToDouble(each -> each == which ? 1 : 0).toArray();
  }
}
