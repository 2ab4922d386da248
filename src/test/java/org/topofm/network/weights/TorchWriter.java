package org.topofm.network.weights;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipOutputStream;
import org.topofm.core.io.AtomicFile;
import org.topofm.core.io.Npy;
import org.topofm.core.io.Zips;
import org.topofm.network.Tensor;
import org.topofm.network.engine.OnnxEngine;

/** Writes tensors in the two layouts of {@code torch.save}. */
public final class TorchWriter {
  private TorchWriter() {}

  /** Writes the untrained network in each format, as {@code weights.<format>}. */
  public static List<Path> everyFormat(Path folder) {
    Weights weights = Weights.untrained();
    WeightFiles.writeSafetensors(weights, folder.resolve("weights.safetensors"));
    OnnxEngine.writeModel(weights, false, folder.resolve("weights.onnx"));
    Map<String, Tensor> tensors = weights.net().tensors();
    AtomicFile.write(
        folder.resolve("weights.pth"),
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(0);
            Zips.write(zip, "archive/data.pkl", dictionary(tensors).getBytes(ISO_8859_1));
            for (String name : tensors.keySet()) {
              Zips.write(zip, "archive/data/" + name, Npy.bytes(tensors.get(name).values()));
            }
          }
        });
    AtomicFile.write(
        folder.resolve("weights.old"),
        out -> {
          out.write(
              ("\200\2N.".repeat(3)
                      + dictionary(tensors)
                      + "]("
                      + tensors.keySet().stream()
                          .map(TorchWriter::text)
                          .collect(Collectors.joining())
                      + "e.")
                  .getBytes(ISO_8859_1));
          for (Tensor tensor : tensors.values()) {
            out.write(
                ByteBuffer.allocate(8)
                    .order(LITTLE_ENDIAN)
                    .putLong(tensor.values().length)
                    .array());
            out.write(Npy.bytes(tensor.values()));
          }
        });
    return Stream.of("safetensors", "onnx", "pth", "old")
        .map(format -> folder.resolve("weights." + format))
        .toList();
  }

  static String text(String text) {
    return "X" + number(text.length()).substring(1) + text;
  }

  private static String dictionary(Map<String, Tensor> tensors) {
    StringBuilder pickle = new StringBuilder("\200\2ccollections\nOrderedDict\n)R(");
    tensors.forEach(
        (name, tensor) -> {
          long[] shape = tensor.shape();
          pickle
              .append(text("module." + name))
              .append("ctorch._utils\n_rebuild_tensor_v2\n((")
              .append(text("storage"))
              .append("ctorch\nFloatStorage\n")
              .append(text(name))
              .append(text("cpu"))
              .append(number(tensor.values().length))
              .append("tQK\0(");
          Arrays.stream(shape).forEach(side -> pickle.append(number(side)));
          pickle.append("t(");
          IntStream.range(0, shape.length)
              .forEach(
                  d ->
                      pickle.append(
                          number(Arrays.stream(shape).skip(d + 1).reduce(1, (a, b) -> a * b))));
          pickle.append("t\211}tR");
        });
    return pickle + "u.";
  }

  private static String number(long value) {
    return "J"
        + new String(
            ByteBuffer.allocate(4).order(LITTLE_ENDIAN).putInt((int) value).array(), ISO_8859_1);
  }
}
