package org.topofm.input.recording.format;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.lang.reflect.Array;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Reads MAT version 7.3, which is HDF5 with reversed dimensions and cells as references, with jHDF.
 */
final class Mat73Reader {
  private final MatContent content;
  private final long fileSize;
  private final Map<Long, Node> referenced = new HashMap<>();

  private Mat73Reader(MatContent content, long fileSize) {
    this.content = content;
    this.fileSize = fileSize;
  }

  static void read(Path file, MatContent content) throws IOException {
    // Given a path, jHDF would map the file, and Windows would then lock it until a garbage
    // collection.
    try (SeekableByteChannel channel = Files.newByteChannel(file);
        HdfFile hdf = new HdfFile(channel, URI.create(""))) {
      Mat73Reader reader = new Mat73Reader(content, Files.size(file));
      if (hdf.getChildren().get("#refs#") instanceof Group references) {
        references.forEach(node -> reader.referenced.put(node.getAddress(), node));
      }
      reader.visit("", hdf, -1);
    }
  }

  private void visit(String name, Node node, int depth) {
    if (depth > MatContent.DEPTH) {
      return;
    }
    if (node instanceof Group group) {
      group
          .getChildren()
          .forEach(
              (field, child) -> {
                if (!field.startsWith("#")) {
                  visit(MatContent.child(name, field), child, depth + 1);
                }
              });
    } else if (node instanceof Dataset dataset) {
      visit(name, dataset, depth);
    }
  }

  private void visit(String name, Dataset dataset, int depth) {
    Attribute kind = dataset.getAttribute("MATLAB_class");
    boolean text = kind != null && "char".equals(kind.getData());
    if (dataset.getAttribute("MATLAB_empty") != null || dataset.isEmpty()) {
      if (text) {
        content.add(name, "");
      } else {
        content.add(name, Block.of(new int[] {0, 0}, new double[0]));
      }
      return;
    }
    if (dataset.getSizeInBytes() > fileSize * 1032) {
      throw new IllegalArgumentException("array larger than its file");
    }
    if (dataset.isCompound() || !dataset.getJavaType().isPrimitive()) {
      return;
    }
    Object flat = dataset.getDataFlat();
    if (dataset.getDataType() instanceof io.jhdf.object.datatype.Reference
        && flat instanceof long[] addresses) {
      for (long address : addresses) {
        Node target = referenced.get(address);
        if (target != null) {
          visit(name, target, depth + 1);
        }
      }
      return;
    }
    int[] stored = dataset.getDimensions();
    int[] shape =
        IntStream.range(0, Math.max(2, stored.length))
            .map(i -> i < stored.length ? stored[stored.length - 1 - i] : 1)
            .toArray();
    double[] values =
        flat instanceof double[] doubles
            ? doubles
            : IntStream.range(0, Array.getLength(flat))
                .mapToDouble(
                    i -> flat instanceof float[] floats ? floats[i] : Array.getDouble(flat, i))
                .toArray();
    if (!text) {
      content.add(name, Block.of(shape, values));
      return;
    }
    for (int row = 0; row < shape[0]; row++) {
      StringBuilder line = new StringBuilder();
      for (int i = row; i < values.length; i += shape[0]) {
        line.append((char) values[i]);
      }
      content.add(name, line.toString());
    }
  }
}
