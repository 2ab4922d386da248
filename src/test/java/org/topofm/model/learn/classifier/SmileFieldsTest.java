package org.topofm.model.learn.classifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.topofm.core.Workers;
import org.topofm.core.math.Floats;
import org.topofm.model.learn.Clouds;
import org.topofm.model.learn.LabelledRows;
import smile.base.mlp.Layer;
import smile.base.mlp.OutputFunction;
import smile.classification.GradientTreeBoost;
import smile.classification.MLP;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.math.MathEx;

class SmileFieldsTest {

  @Test
  void storedTreesAndLayersScoreAsSmileDoes() {
    LabelledRows train = Clouds.of(120, 4, 2, 1, 1);
    double[] trees =
        ClassifierType.BOOSTED_TREES
            .learner
            .fit(
                train,
                train.labels(),
                new Parameters(Map.of("trees", "10", "leaves", "8", "rate", "0.1"), 3))
            .score(train.x());
    DataFrame frame = Trees.frame(train.x(), train.labels());
    GradientTreeBoost boosted =
        Workers.alone(
            () -> {
              MathEx.setSeed(3);
              return GradientTreeBoost.fit(Formula.lhs("y"), frame, 10, 20, 8, 5, 0.1, 0.7);
            });
    MLP net =
        new MLP(Layer.input(4), Layer.tanh(6), Layer.tanh(3), Layer.mle(1, OutputFunction.SIGMOID));
    double[] layers = Perceptron.of(net, "tanh").score(train.x());
    double[] p = new double[2];
    for (int r = 0; r < 120; r++) {
      boosted.predict(frame.get(r), p);
      assertThat(trees[r]).isCloseTo(p[1] - p[0], within(1e-9));
      net.predict(Floats.widen(train.x()[r]), p);
      assertThat(layers[r]).isCloseTo(p[1] - p[0], within(1e-9));
    }
  }
}
