package org.topofm.network.weights;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import onnx.Onnx;
import org.apache.commons.lang3.math.NumberUtils;
import org.nd4j.shade.protobuf.CodedInputStream;
import org.nd4j.shade.protobuf.Descriptors;
import org.nd4j.shade.protobuf.InvalidProtocolBufferException;
import org.nd4j.shade.protobuf.Message;
import org.nd4j.shade.protobuf.UnsafeByteOperations;
import org.topofm.core.BadInputException;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Digest;

/**
 * An ONNX file, with the tensors that it keeps in other files taken in.
 *
 * @param sha256 of the file or, if it has external data, of all its files
 */
public record OnnxFile(Onnx.ModelProto model, String sha256) {
  /** A Protocol Buffers message holds at most 2 GB. */
  private static final long LARGEST = 2_000_000_000L;

  public static OnnxFile read(Path file) {
    BadInputException.requireFile(file);
    try {
      ExternalData external = new ExternalData(file);
      Onnx.ModelProto model = Onnx.ModelProto.parseFrom(Files.readAllBytes(file));
      // A file that is cut between two fields still parses, but the operator sets come last.
      if (model.getGraph().getNodeCount() == 0 || model.getOpsetImportCount() == 0) {
        throw new InvalidProtocolBufferException("incomplete");
      }
      Onnx.ModelProto whole = (Onnx.ModelProto) external.takenIn(model);
      Digest all = new Digest();
      external.files.forEach(each -> all.add(Digest.of(each)));
      return new OnnxFile(whole, external.files.size() == 1 ? Digest.of(file) : all.hex());
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(
          file,
          "not usable as weights: it is damaged, cut off or of another format",
          "give a whole ONNX model, or a safetensors or .pth file of ResNet-18; 'topofm models"
              + " list' names some");
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  Map<String, String> metadata() {
    return pairs(model.getMetadataPropsList());
  }

  /** The metadata of the model in a stream, whose graph is skipped. */
  static Map<String, String> metadata(InputStream model) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(model);
    List<Onnx.StringStringEntryProto> entries = new ArrayList<>();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag >>> 3 == Onnx.ModelProto.METADATA_PROPS_FIELD_NUMBER) {
        entries.add(Onnx.StringStringEntryProto.parseFrom(in.readBytes()));
      } else {
        in.skipField(tag);
      }
    }
    return pairs(entries);
  }

  private static Map<String, String> pairs(List<Onnx.StringStringEntryProto> entries) {
    Map<String, String> pairs = new HashMap<>();
    entries.forEach(entry -> pairs.put(entry.getKey(), entry.getValue()));
    return pairs;
  }

  /**
   * Reads every external tensor itself, so that ONNX Runtime never opens a path that a model names.
   */
  private static final class ExternalData {
    private final Path model;
    private final Set<Path> files = new LinkedHashSet<>();
    private long bytes;

    ExternalData(Path model) throws IOException {
      this.model = model;
      files.add(model);
      count(Files.size(model));
    }

    /** Tensors may lie anywhere: in attributes, subgraphs and functions too. */
    Message takenIn(Message message) throws IOException {
      if (message instanceof Onnx.TensorProto tensor) {
        return tensor.getDataLocation() == Onnx.TensorProto.DataLocation.EXTERNAL
            ? loaded(tensor)
            : tensor;
      }
      Message.Builder copy = message.toBuilder();
      for (Map.Entry<Descriptors.FieldDescriptor, Object> field :
          message.getAllFields().entrySet()) {
        if (field.getValue() instanceof Message child) {
          copy.setField(field.getKey(), takenIn(child));
        } else if (field.getValue() instanceof List<?> items) {
          for (int i = 0; i < items.size() && items.get(i) instanceof Message child; i++) {
            copy.setRepeatedField(field.getKey(), i, takenIn(child));
          }
        }
      }
      return copy.build();
    }

    private Onnx.TensorProto loaded(Onnx.TensorProto tensor) throws IOException {
      Map<String, String> entry = pairs(tensor.getExternalDataList());
      Path file = beside(entry.getOrDefault("location", ""));
      long size = Files.size(file);
      long offset = NumberUtils.toLong(entry.getOrDefault("offset", "0"), -1);
      long length =
          NumberUtils.toLong(entry.getOrDefault("length", String.valueOf(size - offset)), -1);
      if (offset < 0 || length < 0 || length > size - offset) {
        throw new BadInputException(
            file,
            "the model's external data is cut off or of another export",
            "copy it again with the model");
      }
      files.add(file);
      count(length);
      try (FileChannel channel = FileChannel.open(file)) {
        ByteBuffer data = ByteBuffer.allocate((int) length);
        Binary.read(channel, offset, (int) length, data);
        return tensor.toBuilder()
            .clearExternalData()
            .clearDataLocation()
            .setRawData(UnsafeByteOperations.unsafeWrap(data.array()))
            .build();
      }
    }

    /**
     * A download cache may link both files into one store, so the real model's folder counts too.
     */
    private Path beside(String location) throws IOException {
      Path folder = requireNonNull(model.toAbsolutePath().getParent()).toRealPath();
      Path file = folder.resolve(location.replace('\0', '_')).normalize();
      if (file.startsWith(folder) && !Files.isRegularFile(file)) {
        throw new BadInputException(
            model,
            "its external data file '" + Text.brief(location) + "' is missing",
            "copy that file into the model's folder");
      }
      if (!file.startsWith(folder)
          || !(file.toRealPath().startsWith(folder)
              || file.toRealPath().startsWith(model.toRealPath().getParent()))) {
        throw new BadInputException(
            model,
            "its external data '" + Text.brief(location) + "' lies outside the model's folder",
            "export the model again, with its data beside it");
      }
      return file;
    }

    private void count(long more) {
      bytes += more;
      if (bytes > LARGEST) {
        throw new BadInputException(
            model,
            "the model is larger than 2 GB",
            "export only the layers that you need, or embed elsewhere and use a config's"
                + " 'imported'");
      }
    }
  }
}
