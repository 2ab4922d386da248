package org.topofm.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.topofm.core.math.Indices;

/** Says in which fold each row is tested. The rest of the main cohort trains that fold. */
interface SplitRule {
  int NEVER_TESTED = -1;

  int[] folds(Protocol protocol, RowIndex rows, long seed);

  default List<String> options() {
    return List.of();
  }

  /**
   * Deals the protocol's units. {@code dealer} takes each unit's class and gives its fold. Subjects
   * come from the roster, so every pipeline of a study gets the same folds.
   */
  static int[] deal(Protocol protocol, RowIndex rows, UnaryOperator<int[]> dealer) {
    int[] internal = rows.internal();
    if (!protocol.bySubject()) {
      return spread(rows, dealer.apply(rows.labels(internal)));
    }
    List<Roster.Member> heads = rows.roster().heads();
    int[] ofHead = dealer.apply(rows.roster().strata());
    int[] ofGroup = new int[rows.roster().members().size()];
    for (int i = 0; i < ofHead.length; i++) {
      ofGroup[heads.get(i).group()] = ofHead[i];
    }
    return spread(rows, Indices.pick(ofGroup, rows.groups(internal)));
  }

  /** The folds of all rows, from those of the main cohort's, which come first. */
  static int[] spread(RowIndex rows, int[] internal) {
    int[] folds = Arrays.copyOf(internal, rows.size());
    Arrays.fill(folds, internal.length, folds.length, NEVER_TESTED);
    return folds;
  }
}
