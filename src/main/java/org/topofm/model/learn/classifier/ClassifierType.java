package org.topofm.model.learn.classifier;

import java.util.Map;
import java.util.TreeMap;
import org.topofm.core.Keyed;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.model.learn.Kernel;

/** The table of classifiers: each with its parameters' defaults, and how it is fitted. */
public enum ClassifierType implements Keyed {
  SVM("cost=1 gamma=auto", new SvmLearner(Kernel.Type.GAUSSIAN)),
  SVM_LINEAR("cost=1", new SvmLearner(Kernel.Type.LINEAR)),
  SVM_POLYNOMIAL("cost=1 degree=3 scale=1", new SvmLearner(Kernel.Type.POLYNOMIAL)),
  KNN("k=1", Neighbours::fit),
  TREE("depth=20 leaves=100 leaf-size=2", alone(Trees::single)),
  FOREST("trees=100 depth=20 leaf-size=2", alone(Trees::forest)),
  BOOSTED_TREES("trees=100 leaves=8 rate=0.1", alone(Trees::boosted)),
  MLP("layers=50 activation=tanh decay=0.01 epochs=20", alone(Perceptron::mlp)),
  LOGISTIC("penalty=1", alone(Perceptron::logistic)),
  NAIVE_BAYES("", NaiveBayes::fit),
  LDA("shrinkage=0.1", Discriminant::fit);

  private final String defaults;

  @SuppressWarnings("ImmutableEnumChecker") // The learners hold no state.
  final Learner learner;

  ClassifierType(String defaults, Learner learner) {
    this.defaults = defaults;
    this.learner = learner;
  }

  public Map<String, String> defaults() {
    Map<String, String> values = new TreeMap<>();
    for (String pair : Text.split(defaults, " ")) {
      values.put(Text.split(pair, "=").get(0), Text.split(pair, "=").get(1));
    }
    return values;
  }

  /** Whether it builds the kernel matrix of its training rows. */
  public boolean usesKernel() {
    return learner instanceof SvmLearner;
  }

  /** Smile's learners would otherwise spread over every core and draw from a shared generator. */
  private static Learner alone(Learner learner) {
    return (rows, y, parameters) -> Workers.alone(() -> learner.fit(rows, y, parameters));
  }
}
