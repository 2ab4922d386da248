package org.topofm.network.engine;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.topofm.core.Listener;
import org.topofm.input.montage.Electrodes;
import org.topofm.map.topomap.Colours;
import org.topofm.map.topomap.GridPicture;
import org.topofm.map.topomap.MapOptions;
import org.topofm.map.topomap.Picture;
import org.topofm.network.weights.WeightStore;
import org.topofm.network.weights.Weights;

/**
 * Drawing one map into the input tensor, beside embedding it at int8, which includes the drawing.
 */
@State(Scope.Thread)
public class DrawingBenchmark {
  @Param("untrained")
  public String weights;

  private final FloatBuffer input =
      ByteBuffer.allocateDirect(4 * 3 * 224 * 224).order(ByteOrder.nativeOrder()).asFloatBuffer();
  private final double[] values = new Random(0).doubles(19).toArray();
  private InputWriter writer;
  private OnnxEngine engine;

  @Setup
  public void prepare() {
    Weights loaded = WeightStore.standard(Listener.LOG).load(weights, "", null).resNet("a test");
    writer = new InputWriter(loaded.scaling(), 224);
    engine = new OnnxEngine(OnnxEngine.model(loaded, true), loaded.scaling(), 224);
  }

  @Benchmark
  public void draw() {
    writer.write(map(), input, 0, true);
  }

  @Benchmark
  public float[][] embed() {
    return engine.embed(List.of(map()));
  }

  private Picture map() {
    return new GridPicture(
        MapOptions.DEFAULT.layout().grid(Electrodes.CLINICAL_19, values), 224, Colours.JET);
  }
}
