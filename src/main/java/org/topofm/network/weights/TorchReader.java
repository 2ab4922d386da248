package org.topofm.network.weights;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.topofm.core.io.Binary;
import org.topofm.core.io.NumberType;
import org.topofm.core.io.Zips;
import org.topofm.network.Tensor;

/**
 * Reads a {@code state_dict} from {@code torch.save}, in the zip layout or the one before PyTorch
 * 1.6.
 */
final class TorchReader {
  private static final Map<String, NumberType> STORAGES =
      Map.of(
          "torch.FloatStorage",
          NumberType.F4,
          "torch.DoubleStorage",
          NumberType.F8,
          "torch.HalfStorage",
          NumberType.F2,
          "torch.LongStorage",
          NumberType.I8,
          "torch.IntStorage",
          NumberType.I4);
  private static final long MOST_BYTES = 200L << 20;

  /** A tensor as the pickle describes it: a strided window on a numbered storage. */
  private record View(String storage, NumberType type, long offset, long[] shape, long[] strides) {}

  private TorchReader() {}

  static WeightFiles.Content read(Path file) throws IOException {
    Map<String, ByteBuffer> storages = new HashMap<>();
    Map<String, View> views =
        Binary.head(file, 1)[0] == 'P' ? zipped(file, storages) : sequential(file, storages);
    if (views.values().stream().mapToLong(view -> 4L * Tensor.count(view.shape())).sum()
        > MOST_BYTES) {
      throw new IllegalArgumentException("its tensors are too large");
    }
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    views.forEach(
        (name, view) ->
            tensors.put(
                name,
                gather(view, requireNonNull(storages.get(view.storage())).order(LITTLE_ENDIAN))));
    return new WeightFiles.Content(tensors, Map.of());
  }

  private static Map<String, View> zipped(Path file, Map<String, ByteBuffer> storages)
      throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      String index =
          zip.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.endsWith("data.pkl"))
              .findFirst()
              .orElseThrow();
      Map<String, View> views = views(Pickle.read(ByteBuffer.wrap(Zips.read(zip, index, 1 << 24))));
      long left = MOST_BYTES;
      for (String key : views.values().stream().map(View::storage).distinct().toList()) {
        byte[] bytes = Zips.read(zip, index.replace("data.pkl", "data/") + key, left);
        left -= bytes.length;
        storages.put(key, ByteBuffer.wrap(bytes));
      }
      return views;
    }
  }

  /**
   * Three pickles of preamble, the object, the storages' keys, then each storage behind its length.
   */
  private static Map<String, View> sequential(Path file, Map<String, ByteBuffer> storages)
      throws IOException {
    ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
    for (int i = 0; i < 3; i++) {
      Pickle.read(in);
    }
    Map<String, View> views = views(Pickle.read(in));
    for (Object key : (List<?>) Pickle.read(in)) {
      View user =
          views.values().stream()
              .filter(view -> view.storage().equals(key))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "it holds more than a state_dict; save model.state_dict() alone"));
      int size = Math.toIntExact(in.getLong() * user.type().bytes());
      storages.put(user.storage(), in.slice(in.position(), size));
      in.position(in.position() + size);
    }
    return views;
  }

  /**
   * The tensors of a dictionary, or of the first dictionary inside a training checkpoint that has
   * any.
   */
  private static Map<String, View> views(Object root) {
    return Stream.concat(Stream.of(root), ((Pickle.Call) root).items().values().stream())
        .filter(Pickle.Call.class::isInstance)
        .map(
            candidate -> {
              Map<String, View> views = new LinkedHashMap<>();
              ((Pickle.Call) candidate)
                  .items()
                  .forEach((name, value) -> view(value).ifPresent(view -> views.put(name, view)));
              return views;
            })
        .filter(views -> views.size() > 1)
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("it holds no state_dict; save model.state_dict()"));
  }

  private static Optional<View> view(Object value) {
    Object inner =
        calls(value, "torch._utils._rebuild_parameter")
            ? ((Pickle.Call) value).arguments().get(0)
            : value;
    if (!calls(inner, "torch._utils._rebuild_tensor")) {
      return Optional.empty();
    }
    List<?> arguments = ((Pickle.Call) inner).arguments();
    List<?> storage = ((Pickle.Reference) arguments.get(0)).id();
    NumberType type = STORAGES.get(((Pickle.Global) storage.get(1)).name());
    if (type == null) {
      throw new IllegalArgumentException(
          "a tensor is not of a plain number type; save it as float32");
    }
    return Optional.of(
        new View(
            (String) storage.get(2),
            type,
            (Long) arguments.get(1),
            longs(arguments.get(2)),
            longs(arguments.get(3))));
  }

  private static boolean calls(Object value, String prefix) {
    return value instanceof Pickle.Call call
        && call.callee() instanceof Pickle.Global global
        && global.name().startsWith(prefix);
  }

  private static long[] longs(Object list) {
    return ((List<?>) list).stream().limit(8).mapToLong(Long.class::cast).toArray();
  }

  private static Tensor gather(View view, ByteBuffer storage) {
    float[] values = new float[Tensor.count(view.shape())];
    for (int i = 0; i < values.length; i++) {
      long at = view.offset();
      for (int d = view.shape().length - 1, rest = i; d >= 0; rest /= (int) view.shape()[d], d--) {
        at += rest % (int) view.shape()[d] * view.strides()[d];
      }
      values[i] = (float) view.type().get(storage, Math.toIntExact(at * view.type().bytes()));
    }
    return new Tensor(view.shape(), values);
  }
}
