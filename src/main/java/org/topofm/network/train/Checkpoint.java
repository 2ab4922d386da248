package org.topofm.network.train;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Json;
import org.topofm.core.io.Npy;
import org.topofm.core.io.Zips;
import org.topofm.network.Trainer;
import org.topofm.network.engine.EngineOptions;

/**
 * A fine-tuning run's state in one zip: {@code state.json} and three arrays of little-endian
 * floats.
 */
public final class Checkpoint {
  private static final int FORMAT = 3;
  private static final String INDEX = "state.json";
  private static final List<String> ARRAYS = List.of("parameters.f32", "optimiser.f32", "best.f32");

  /**
   * @param run a digest of the data, weights and settings
   * @param engine the backend whose order the arrays have
   */
  private record Index(
      int format, String run, String engine, int iterations, List<FineTuner.Epoch> history) {}

  private Checkpoint() {}

  public static void write(Path file, String run, EngineOptions backend, FineTuner.State state) {
    AtomicFile.write(
        file,
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            Zips.write(
                zip,
                INDEX,
                Json.pretty(
                        new Index(
                            FORMAT,
                            run,
                            backend.engine().key(),
                            state.trainer().steps(),
                            state.history()))
                    .getBytes(UTF_8));
            List<float[]> arrays =
                List.of(state.trainer().parameters(), state.trainer().optimiser(), state.best());
            for (int i = 0; i < arrays.size(); i++) {
              Zips.write(zip, ARRAYS.get(i), Npy.bytes(arrays.get(i)));
            }
          }
        });
  }

  /** Reads a checkpoint, and refuses one of another run or backend. */
  public static FineTuner.State read(
      Path file, String run, EngineOptions backend, Listener listener) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ObjectNode fields =
          Json.parseVersioned(
              file, new String(Zips.read(zip, INDEX, 1 << 24), UTF_8), FORMAT, ObjectNode.class);
      if (fields.path("format").asInt() == 1) {
        fields.put("engine", EngineOptions.Kind.DL4J.key());
        listener.warn(
            file
                + " is of version 1, in which a balanced loss weighed pictures. Further epochs"
                + " weigh subjects, so their losses compare only roughly with the earlier ones.");
      }
      // Up to version 2 no balanced accuracy was kept.
      fields
          .withArrayProperty("history")
          .forEach(
              epoch ->
                  ((ObjectNode) epoch)
                      .putIfAbsent("validationBalancedAccuracy", fields.numberNode(Double.NaN)));
      Index index = Json.parse(file, fields.toString(), Index.class);
      if (!index.engine().equals(backend.engine().key())) {
        throw new BadInputException(
            file,
            "the "
                + index.engine()
                + " engine wrote this checkpoint, and the "
                + backend.engine().key()
                + " engine cannot go on from it",
            "resume with --engine " + index.engine() + ", or choose another --out");
      }
      if (!index.run().equals(run)) {
        throw new BadInputException(
            file,
            "the checkpoint comes from other data, weights, settings or another seed",
            "resume with the same command, or choose another --out");
      }
      List<float[]> arrays = new ArrayList<>();
      for (String name : ARRAYS) {
        FloatBuffer values =
            ByteBuffer.wrap(Zips.read(zip, name, 1 << 30)).order(LITTLE_ENDIAN).asFloatBuffer();
        arrays.add(FloatBuffer.allocate(values.remaining()).put(values).array());
      }
      return new FineTuner.State(
          index.history(),
          new Trainer.State(index.iterations(), arrays.get(0), arrays.get(1)),
          arrays.get(2));
    } catch (IOException e) {
      throw new BadInputException(
          file, "the checkpoint is damaged", "restore it, or remove it to start again");
    }
  }
}
