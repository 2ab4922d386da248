package org.topofm.network.train;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.topofm.core.math.Floats;
import org.topofm.network.ResNetLayer;
import org.topofm.network.engine.InputWriter;
import org.topofm.network.engine.Nd4jOps;
import org.topofm.network.engine.TestMaps;
import org.topofm.network.weights.Weights;
import org.topofm.support.Tables;

class ResNetGraphTest {
  private static final TuningOptions ALL_LAYERS =
      new TuningOptions(
          0,
          "sgd",
          0.01,
          0,
          "constant",
          2,
          1,
          false,
          new Augmentation(false, 0, 0),
          0.2,
          0,
          false,
          0);

  private static INDArray input(Weights weights, int count) {
    FloatBuffer values = FloatBuffer.allocate(count * 3 * 224 * 224);
    for (int i = 0; i < count; i++) {
      new InputWriter(weights.scaling(), 224).write(TestMaps.MAPS.get(i), values, i, false);
    }
    return Nd4jOps.array(values.array(), count, 224, 224, 3);
  }

  @Test
  void theFastPathEqualsTheGraphOfStockLayers() {
    Weights weights = Weights.untrained();
    try (ResNetGraph stock =
        new ResNetGraph(
            weights.net(), ALL_LAYERS, new float[] {1, 1}, 1, (builder, step) -> builder.build())) {
      float[][] expected =
          stock
              .graph()
              .feedForward(input(weights, 2), false)
              .get(ResNetGraph.POOL5)
              .toFloatMatrix();
      float[][] fast =
          TestMaps.embed(
              new Weights("", "", weights.scaling(), stock.net(), Weights.Seen.NOBODY),
              "dl4j",
              "float32",
              1,
              TestMaps.MAPS.subList(0, 2));
      for (int i = 0; i < 2; i++) {
        assertThat(Tables.error(fast[i], expected[i])).isLessThan(1e-4);
      }
    }
  }

  @Test
  void nativeLayersHaveTheStockLayersGradients() {
    Weights weights = Weights.untrained();
    List<float[]> gradients =
        Stream.<BiFunction<ConvolutionLayer.Builder, ResNetLayer, ConvolutionLayer>>of(
                ResNetGraph.nativeLayers(weights.net(), ALL_LAYERS),
                (builder, step) -> builder.build())
            .map(
                layers -> {
                  try (ResNetGraph model =
                      new ResNetGraph(weights.net(), ALL_LAYERS, new float[] {1, 2}, 1, layers)) {
                    Nd4jOps.assign(
                        model.graph().getLayer("head").getParam("W"),
                        Floats.narrow(new Random(1).doubles(1024, -0.01, 0.01).toArray()));
                    // Nine pictures make the early layers gather their patches in several parts.
                    model.graph().setInputs(input(weights, 9));
                    model
                        .graph()
                        .setLabels(
                            Nd4jOps.array(
                                Floats.narrow(
                                    IntStream.range(0, 18)
                                        .mapToDouble(i -> (i + i / 6) % 2)
                                        .toArray()),
                                9,
                                2));
                    model.graph().computeGradientAndScore();
                    return Nd4jOps.values(model.graph().getFlattenedGradients());
                  }
                })
            .toList();
    assertThat(Tables.cosine(gradients.get(0), gradients.get(1))).isGreaterThan(0.9999);
    assertThat(
            Tables.error(
                Arrays.copyOf(gradients.get(0), 9472), Arrays.copyOf(gradients.get(1), 9472)))
        .as("the first layer's")
        .isLessThan(1e-2);
  }
}
