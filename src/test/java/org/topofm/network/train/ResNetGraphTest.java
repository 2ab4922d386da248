package org.topofm.network.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.topofm.core.math.Floats;
import org.topofm.map.topomap.Picture;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;
import org.topofm.network.Trainer;
import org.topofm.network.engine.InputWriter;
import org.topofm.network.engine.Nd4jOps;
import org.topofm.network.engine.TestMaps;
import org.topofm.network.weights.Tuned;
import org.topofm.network.weights.Weights;
import org.topofm.support.Tables;

class ResNetGraphTest {
  private static ResNetGraph graph(Weights weights, boolean stock, boolean planar) {
    Trainer.Setup setup = new Trainer.Setup(weights.net(), 0, 2, false, 0, 1);
    return new ResNetGraph(
        setup,
        planar,
        stock ? (builder, step) -> builder.build() : ResNetGraph.nativeLayers(setup));
  }

  private static INDArray input(ResNetGraph model, Weights weights, List<Picture> maps) {
    InputWriter writer = new InputWriter(weights.scaling(), weights.net().side());
    FloatBuffer values = FloatBuffer.allocate(maps.size() * writer.values());
    writer.write(maps, values);
    return model.input(values, maps.size());
  }

  private static float[] gradients(Weights weights, int count, boolean stock, boolean planar) {
    try (ResNetGraph model = graph(weights, stock, planar)) {
      Nd4jOps.assign(
          model.graph().getLayer(ResNetGraph.HEAD).getParam("W"),
          Floats.narrow(new Random(1).doubles(2 * weights.net().width(), -0.01, 0.01).toArray()));
      model.graph().setInputs(input(model, weights, TestMaps.of(count, weights.net().side())));
      int[] all = IntStream.range(0, count).toArray();
      int[] labels = Arrays.stream(all).map(i -> i / 3 % 2).toArray();
      CrossEntropy loss = new CrossEntropy(Lesson.unweighted(labels, 2, 1, all, all), 1);
      model.loss().use(logits -> loss.add(all, logits));
      model.graph().setLabels(Nd4j.zeros(count, 2));
      model.graph().computeGradientAndScore();
      return Nd4jOps.values(model.graph().getFlattenedGradients());
    }
  }

  private static void assertSame(float[] actual, float[] expected) {
    assertThat(Tables.cosine(actual, expected)).isGreaterThan(0.9999);
    assertThat(Tables.error(Arrays.copyOf(actual, 9472), Arrays.copyOf(expected, 9472)))
        .as("the first layer's")
        .isLessThan(1e-2);
  }

  @Test
  void theFastPathEqualsTheGraphOfStockLayers() {
    Weights weights = Weights.untrained();
    List<Picture> maps = TestMaps.of(1, 224);
    try (ResNetGraph stock = graph(weights, true, false)) {
      float[] expected =
          stock
              .graph()
              .feedForward(input(stock, weights, maps), false)
              .get(ResNetGraph.POOL5)
              .toFloatMatrix()[0];
      Weights same = new Weights("", "", weights.scaling(), stock.net(), Tuned.NOT);
      assertThat(Tables.error(TestMaps.embed(same, "dl4j", "float32", 1, maps)[0], expected))
          .isLessThan(1e-4);
    }
  }

  /** Three large pictures make the early layers gather their patches in several parts. */
  @Test
  void nativeLayersHaveTheStockLayersGradients() {
    Weights weights = Weights.untrained().upTo(1, 224);
    assertSame(gradients(weights, 3, false, false), gradients(weights, 3, true, false));
  }

  @Test
  void theGpusLayoutHasThemTooAtAnOddSize() {
    Weights weights = Weights.untrained().upTo(4, 41);
    float[] expected = gradients(weights, 5, true, false);
    assertSame(gradients(weights, 5, false, false), expected);
    assertSame(gradients(weights, 5, false, true), expected);
  }

  @Test
  void withoutAGradientAStepShrinksEachWeightByTheRateTimesTheDecay() {
    ResNet net = Weights.untrained().upTo(1, 8).net();
    try (Trainer trainer = new Dl4jTrainer(new Trainer.Setup(net, 0, 2, true, 10, 1))) {
      trainer.step(Floats.direct(8 * 8 * 3), 1, 1e-3, logits -> new float[1][2]);
      ResNet after = trainer.net(trainer.state().parameters());
      for (ResNetLayer layer : ResNet.convolutions(net.steps())) {
        assertThat(after.kernel(layer).weights()[5] / net.kernel(layer).weights()[5])
            .isCloseTo(0.99f, within(1e-6f));
      }
    }
  }
}
