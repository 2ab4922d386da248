package org.topofm.model.evaluate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.math.Seeds;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.learn.Folds;
import smile.math.MathEx;

/** The rules behind the constants of {@link ProtocolKind}. */
final class SplitRules {
  private SplitRules() {}

  /** Stratified folds. */
  record KFold() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, Design design, long seed) {
      // Subjects who must share a fold make fewer folds, which is no fault of the config.
      int count =
          protocol.bySubject()
              ? design.subjects(false)
              : MathEx.max(protocol.units(design, design.internal())) + 1;
      if (count < protocol.folds()) {
        String units = protocol.held(design.level()).key() + "s";
        throw new BadInputException(
            design.source(),
            Text.format(
                "%d %s are fewer than the %d folds of %s",
                count, units, protocol.folds(), protocol.name()),
            "lower folds in a copy of the config ('topofm configs NAME' prints one), or add "
                + units);
      }
      return SplitRule.assign(
          protocol, design, labels -> Folds.stratified(labels, protocol.folds(), seed));
    }

    @Override
    public List<String> options() {
      return List.of("folds");
    }
  }

  /** A fold a unit. */
  record LeaveOneOut() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, Design design, long seed) {
      return SplitRule.assign(
          protocol, design, labels -> IntStream.range(0, labels.length).toArray());
    }
  }

  /** Tests a share of each class or subject, and leaves a unit on each side where it has two. */
  record HoldOut(boolean ofEachSubject) implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, Design design, long seed) {
      return ofEachSubject
          ? SplitRule.byUnit(
              protocol,
              design,
              rows ->
                  held(
                      protocol,
                      rows.length,
                      unit ->
                          List.of(design.member(rows[unit]).subject(), design.label(rows[unit])),
                      seed))
          : SplitRule.assign(
              protocol,
              design,
              labels -> held(protocol, labels.length, unit -> labels[unit], seed));
    }

    private static int[] held(
        Protocol protocol, int count, Function<Integer, ?> stratum, long seed) {
      int[] fold = new int[count];
      Arrays.fill(fold, NEVER_TESTED);
      IntStream order =
          protocol.ordered()
              ? IntStream.range(0, count)
              : IntStream.of(Seeds.permutation(count, seed));
      for (List<Integer> units : Groups.inOrder(order.boxed().toList(), stratum).values()) {
        int size = units.size();
        long tested = Math.min(size - 1, Math.max(1, Math.round(protocol.test() * size)));
        units.stream().skip(size - tested).forEach(unit -> fold[unit] = 0);
      }
      return fold;
    }

    @Override
    public List<String> options() {
      return List.of("test", "ordered");
    }
  }

  /** A fold a batch. */
  record Batches() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, Design design, long seed) {
      List<String> batches = design.batches();
      if (batches.size() < 2 || batches.contains("")) {
        throw new BadInputException(
            design.source(),
            protocol.name() + " needs a batch for every recording, and two batches or more",
            "name the class folders like ADHD_part1, or give the manifest a batch column");
      }
      return Arrays.stream(design.internal())
          .map(row -> batches.indexOf(design.member(row).batch()))
          .toArray();
    }
  }

  /** Draws the batches anew within each class, which keeps every batch's size and balance. */
  record RandomBatches() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, Design design, long seed) {
      int[] real = new Batches().folds(protocol, design, seed);
      Map<Integer, Integer> batchOf = new HashMap<>();
      for (int row : design.internal()) {
        batchOf.putIfAbsent(design.member(row).group(), real[row]);
      }
      List<Integer> groups = List.copyOf(design.classesOf().keySet());
      return SplitRule.assign(
          protocol,
          design,
          labels -> {
            int[] from = Folds.shuffled(labels, seed);
            int[] to = Folds.shuffled(labels, Seeds.of(seed, 1));
            int[] drawn = new int[labels.length];
            for (int i = 0; i < drawn.length; i++) {
              drawn[to[i]] = batchOf.getOrDefault(groups.get(from[i]), 0);
            }
            return drawn;
          });
    }
  }

  /** A fold a recording and its copies, where its subject's other recordings hold every class. */
  record Runs() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, Design design, long seed) {
      int[] folds = new int[design.size()];
      Arrays.fill(folds, NEVER_TESTED);
      for (int[] ofSubject : design.by(row -> design.member(row).subject(), design.internal())) {
        for (int[] run : design.by(row -> design.member(row).original(), ofSubject)) {
          Member first = design.member(run[0]);
          int[] others =
              Arrays.stream(ofSubject)
                  .filter(row -> design.member(row).original() != first.original())
                  .toArray();
          boolean possible = design.classesAmong(others).cardinality() == design.classes().size();
          Arrays.stream(run).forEach(row -> folds[row] = possible ? first.number() : NEVER_TESTED);
        }
      }
      if (Arrays.stream(folds).allMatch(fold -> fold == NEVER_TESTED)) {
        throw new BadInputException(
            design.source(),
            protocol.name() + " needs a subject whose other recordings hold every class",
            "give each subject several runs, check who is who with 'topofm inspect', or drop this"
                + " protocol");
      }
      return folds;
    }
  }

  /** Tests the separate cohort. */
  record External() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, Design design, long seed) {
      if (design.internal().length == design.size()) {
        throw new BadInputException(
            design.source(),
            "the test-cohort protocol has no test cohort",
            "pass --test-data DATA");
      }
      return Arrays.stream(design.all())
          .map(row -> design.member(row).external() ? 0 : NEVER_TESTED)
          .toArray();
    }
  }
}
