package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.model.learn.LabelledRows;
import smile.base.cart.DecisionNode;
import smile.base.cart.Node;
import smile.base.cart.OrdinalNode;
import smile.base.cart.RegressionNode;
import smile.base.cart.SplitRule;
import smile.classification.DecisionTree;
import smile.classification.GradientTreeBoost;
import smile.classification.RandomForest;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.data.vector.BaseVector;
import smile.data.vector.FloatVector;
import smile.data.vector.IntVector;
import smile.math.MathEx;

/**
 * A decision tree, a random forest or boosted trees, fitted by Smile and kept as flat arrays.
 *
 * @param boosted whether the sum is half a log-odds, and not a score already
 */
record Trees(List<Tree> trees, double intercept, double factor, boolean boosted) implements Scorer {
  private static final Formula CLASS = Formula.lhs("y");

  /**
   * Nodes in depth-first order. A split goes to the next node if its column is at most its value,
   * else to {@code right}; a leaf's column is -1.
   */
  record Tree(int[] column, double[] value, int[] right) {
    static Tree of(Node root) {
      int size = 2 * root.leaves() - 1;
      Tree tree = new Tree(new int[size], new double[size], new int[size]);
      tree.add(root, 0);
      return tree;
    }

    private int add(Node node, int at) {
      if (node instanceof OrdinalNode split) {
        column[at] = split.feature();
        value[at] = SmileFields.read(OrdinalNode.class, "value", split, Double.class);
        right[at] = add(split.trueChild(), at + 1);
        return add(split.falseChild(), right[at]);
      }
      column[at] = -1;
      value[at] =
          node instanceof DecisionNode leaf
              ? (leaf.count()[1] - leaf.count()[0]) / (leaf.size() + 2.0)
              : ((RegressionNode) node).output();
      return at + 1;
    }

    double output(float[] row) {
      int at = 0;
      // The maximum keeps a damaged file from looping.
      while (column[at] >= 0) {
        at = row[column[at]] <= value[at] ? at + 1 : Math.max(at + 1, right[at]);
      }
      return value[at];
    }
  }

  static Trees single(LabelledRows rows, int[] y, Parameters given) {
    DecisionTree tree =
        DecisionTree.fit(
            CLASS,
            weighted(rows, y, given),
            SplitRule.GINI,
            given.whole("depth"),
            given.whole("leaves"),
            given.whole("leaf-size") * rows.copies());
    return new Trees(List.of(Tree.of(tree.root())), 0, 1, false);
  }

  static Trees forest(LabelledRows rows, int[] y, Parameters given) {
    int count = given.whole("trees");
    int depth = given.whole("depth");
    int leaf = given.whole("leaf-size") * rows.copies();
    DataFrame data = weighted(rows, y, given);
    int nodes = Math.max(2, data.size());
    LongStream seeds = Seeds.random(given.seed()).longs(2L * count).map(seed -> (seed >>> 2) + 2);
    RandomForest forest =
        RandomForest.fit(CLASS, data, count, 0, SplitRule.GINI, depth, nodes, leaf, 1, null, seeds);
    List<Tree> trees = Arrays.stream(forest.trees()).map(tree -> Tree.of(tree.root())).toList();
    return new Trees(trees, 0, 1.0 / count, false);
  }

  static Trees boosted(LabelledRows rows, int[] y, Parameters given) {
    MathEx.setSeed(given.seed());
    double rate = given.number("rate");
    GradientTreeBoost model =
        GradientTreeBoost.fit(
            CLASS,
            weighted(rows, y, given),
            given.whole("trees"),
            20,
            given.whole("leaves"),
            5 * rows.copies(),
            rate,
            0.7);
    return new Trees(
        Arrays.stream(model.trees()).map(tree -> Tree.of(tree.root())).toList(),
        SmileFields.read(GradientTreeBoost.class, "b", model, Double.class),
        rate,
        true);
  }

  /** Smile's trees take no weights, so the rows are repeated. */
  private static DataFrame weighted(LabelledRows rows, int[] y, Parameters given) {
    int[] repeated = rows.repeated(rows.copies(), given.seed());
    return frame(Floats.rows(rows.x(), repeated), Indices.pick(y, repeated));
  }

  static DataFrame frame(float[][] x, int[] y) {
    BaseVector<?, ?, ?>[] vectors = new BaseVector<?, ?, ?>[x[0].length + 1];
    float[][] columns = Floats.transpose(x);
    Arrays.setAll(
        vectors,
        c -> c < columns.length ? FloatVector.of("x" + c, columns[c]) : IntVector.of("y", y));
    return DataFrame.of(vectors);
  }

  @Override
  public double[] score(float[][] rows) {
    return Arrays.stream(rows)
        .mapToDouble(
            row -> intercept + factor * trees.stream().mapToDouble(tree -> tree.output(row)).sum())
        .map(sum -> boosted ? Math.tanh(sum) : sum)
        .toArray();
  }
}
