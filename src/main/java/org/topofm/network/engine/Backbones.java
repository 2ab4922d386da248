package org.topofm.network.engine;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Guess;
import org.topofm.core.Listener;
import org.topofm.core.Remarks;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Seeds;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNetLayer;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.OnnxModel;
import org.topofm.network.weights.WeightFiles;
import org.topofm.network.weights.WeightStore;
import org.topofm.network.weights.Weights;

/**
 * Loads the weights that a user names. An ONNX file that resembles ResNet-18 is rebuilt only if
 * that gives what the file itself gives.
 */
public final class Backbones {
  /** The share of an embedding's length by which two float32 runs of one network may differ. */
  private static final double TOLERANCE = 1e-3;

  private Backbones() {}

  /** As {@link WeightStore#load}, which a bundle uses to get the network that it was trained on. */
  public static Backbone load(
      @Nullable String named, String layer, @Nullable InputScaling scaling, Listener listener) {
    WeightStore store = WeightStore.standard(listener);
    Backbone loaded = store.load(named, layer, scaling);
    String name = store.name(named);
    boolean known =
        name.equals(Weights.UNTRAINED) || store.catalogue().withHash(loaded.sha256()).isPresent();
    return !known && loaded instanceof Weights rebuilt && WeightFiles.isOnnx(Path.of(name))
        ? checked(Path.of(name), rebuilt, listener)
        : loaded;
  }

  /** Whether {@link #load} gives a model that only ONNX Runtime runs. It fetches nothing. */
  public static boolean isOnnxModel(@Nullable String named, String layer) {
    WeightStore store = WeightStore.standard(Listener.SILENT);
    return !layer.isEmpty()
        || (store.file(named).filter(WeightFiles::isOnnx).isPresent()
            && load(named, "", store.catalogue().standard().scaling(), Listener.SILENT)
                instanceof OnnxModel);
  }

  private static Backbone checked(Path file, Weights rebuilt, Listener listener) {
    try {
      OnnxModel model = WeightFiles.asItIs(file, rebuilt);
      if (!agree(model, rebuilt)) {
        listener.note(
            Guess.confirmed(
                    file + " runs as it is, and is read at " + model.layer(),
                    "it resembles ResNet-18, but gives another embedding of a test picture",
                    "--layer")
                .remark());
        return model;
      }
    } catch (BadInputException e) {
      Guess guess =
          Guess.unconfirmed(
              file + " is rebuilt as torchvision's ResNet-18",
              "it has that network's layers, but could not be run to compare them ("
                  + e.getMessage()
                  + ")",
              "--layer");
      Remarks.tell(List.of(guess.remark()), listener);
    }
    return rebuilt;
  }

  private static boolean agree(OnnxModel model, Weights rebuilt) {
    Picture noise =
        (y, rgb) -> Arrays.setAll(rgb, x -> Seeds.random(Seeds.of(y, x)).nextInt(1 << 24));
    try (OnnxEncoder file = new OnnxEncoder(model, Picture.SIDE, 1);
        OnnxEngine ours =
            new OnnxEngine(
                OnnxGraph.of(rebuilt.net().upTo(ResNetLayer.LAST_STAGE, file.side()), false)
                    .bytes(rebuilt.card()),
                rebuilt.scaling(),
                file.side())) {
      double[] expected = Floats.widen(file.rows(List.of(noise))[0]);
      double[] actual = Floats.widen(ours.embed(List.of(noise))[0]);
      return actual.length == expected.length
          && MathArrays.distance(actual, expected) <= TOLERANCE * MathArrays.safeNorm(expected);
    }
  }
}
