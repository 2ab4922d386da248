package org.topofm.evaluate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Text;
import org.topofm.core.math.Seeds;
import org.topofm.learn.Folds;

/** The rules behind the constants of {@link ProtocolKind}. */
final class SplitRules {
  private SplitRules() {}

  /** Stratified folds. */
  record KFold() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, RowIndex rows, long seed) {
      return SplitRule.deal(
          protocol,
          rows,
          labels -> {
            // Subjects who must share a fold make fewer folds, which is no fault of the config.
            Stream<String> names =
                rows.roster().members().stream()
                    .filter(each -> !each.external())
                    .map(Roster.Member::subject);
            long count = protocol.bySubject() ? names.distinct().count() : labels.length;
            if (count < protocol.folds()) {
              String units = protocol.kind().unit.key() + "s";
              throw new BadInputException(
                  rows.roster().source(),
                  Text.format(
                      "%d %s are fewer than the %d folds of %s",
                      count, units, protocol.folds(), protocol.name()),
                  "lower folds in a copy of the config ('topofm configs NAME' prints one), or add "
                      + units);
            }
            return Folds.stratified(labels, protocol.folds(), seed);
          });
    }

    @Override
    public List<String> options() {
      return List.of("folds");
    }
  }

  /** A fold a unit. */
  record LeaveOneOut() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, RowIndex rows, long seed) {
      return SplitRule.deal(protocol, rows, labels -> IntStream.range(0, labels.length).toArray());
    }
  }

  /** Tests a share of each class or subject, and leaves a unit on each side where it has two. */
  record HoldOut(boolean ofEachSubject) implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, RowIndex rows, long seed) {
      if (!ofEachSubject) {
        return SplitRule.deal(
            protocol, rows, labels -> held(protocol, labels.length, unit -> labels[unit], seed));
      }
      return SplitRule.spread(
          rows,
          held(
              protocol,
              rows.internal().length,
              row -> List.of(rows.member(row).subject(), rows.member(row).label()),
              seed));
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
    public int[] folds(Protocol protocol, RowIndex rows, long seed) {
      List<String> batches = rows.batches();
      if (batches.size() < 2 || batches.contains("")) {
        throw new BadInputException(
            rows.roster().source(),
            protocol.name() + " needs a batch for every recording, and two batches or more",
            "name the class folders like ADHD_part1, or give the manifest a batch column");
      }
      IntStream internal = Arrays.stream(rows.internal());
      return SplitRule.spread(
          rows, internal.map(row -> batches.indexOf(rows.member(row).batch())).toArray());
    }
  }

  /** Deals the batches anew within each class, which keeps every batch's size and balance. */
  record RandomBatches() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, RowIndex rows, long seed) {
      int[] real = new Batches().folds(protocol, rows, seed);
      Map<Integer, Integer> batchOf = new HashMap<>();
      for (int row : rows.internal()) {
        batchOf.putIfAbsent(rows.member(row).group(), real[row]);
      }
      List<Roster.Member> heads = rows.roster().heads();
      return SplitRule.deal(
          protocol,
          rows,
          labels -> {
            int[] from = Folds.shuffled(labels, seed);
            int[] to = Folds.shuffled(labels, Seeds.of(seed, 1));
            int[] dealt = new int[labels.length];
            for (int i = 0; i < dealt.length; i++) {
              dealt[to[i]] = batchOf.getOrDefault(heads.get(from[i]).group(), 0);
            }
            return dealt;
          });
    }
  }

  /** Tests the separate cohort. */
  record External() implements SplitRule {
    @Override
    public int[] folds(Protocol protocol, RowIndex rows, long seed) {
      if (rows.internal().length == rows.size()) {
        throw new BadInputException(
            rows.roster().source(),
            "the test-cohort protocol has no test cohort",
            "pass --test-data DATA");
      }
      return Arrays.stream(rows.all())
          .map(row -> rows.member(row).external() ? 0 : NEVER_TESTED)
          .toArray();
    }
  }
}
