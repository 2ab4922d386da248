package org.topofm.network.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Text;

/**
 * A GPU: one of NVIDIA's as its driver lists it, or that of Apple silicon.
 *
 * @param number among those that this process may use, from 0
 * @param id what {@code CUDA_VISIBLE_DEVICES} calls it
 * @param capability its compute capability; NaN if the driver is too old to say
 */
public record Gpu(int number, String id, String name, double capability) {
  static final Gpu APPLE = new Gpu(0, "", "Apple silicon", 0);
  private static final String PARTITION = "MIG-";

  /** The GPUs that {@code nvidia-smi} lists and {@code CUDA_VISIBLE_DEVICES} allows. */
  static List<Gpu> visible() {
    String listed =
        query("index,uuid,name,compute_cap").or(() -> query("index,uuid,name")).orElse("");
    return parse(
        listed,
        System.getenv("CUDA_VISIBLE_DEVICES"),
        () -> Programs.output("nvidia-smi", "-L").orElse(""));
  }

  /** {@code tree} is the output of {@code nvidia-smi -L}, which lists MIG partitions by GPU. */
  static List<Gpu> parse(String listed, @Nullable String allowed, Supplier<String> tree) {
    List<List<String>> rows =
        listed
            .lines()
            .map(line -> Text.split(line, ","))
            .filter(cells -> cells.size() >= 3)
            .toList();
    List<Gpu> gpus = new ArrayList<>();
    for (String id :
        allowed == null
            ? rows.stream().map(row -> row.get(1)).toList()
            : Text.split(allowed, ",")) {
      String whole = id.startsWith(PARTITION) ? parent(id, tree.get()) : id;
      rows.stream()
          .filter(row -> row.get(0).equals(whole) || row.get(1).startsWith(whole))
          .findFirst()
          .ifPresent(
              row ->
                  gpus.add(
                      new Gpu(
                          gpus.size(),
                          id,
                          row.get(2),
                          NumberUtils.toDouble(row.get(row.size() - 1), Double.NaN))));
    }
    return gpus;
  }

  /**
   * How the UUID of a partition's GPU starts. Older drivers write it into the partition's name. If
   * the driver does not list the partition, any GPU's UUID fits.
   */
  private static String parent(String partition, String tree) {
    String before = tree.contains(partition) ? tree.substring(0, tree.indexOf(partition)) : "";
    return Pattern.compile("GPU-[\\w-]+")
        .matcher(before + " " + partition)
        .results()
        .map(MatchResult::group)
        .reduce("GPU-", (earlier, later) -> later);
  }

  boolean apple() {
    return equals(APPLE);
  }

  /** What {@code --device} calls it. */
  public String device() {
    return apple() ? "mps" : "cuda:" + number;
  }

  String describe() {
    return apple()
        ? name
        : name + ", compute capability " + (Double.isNaN(capability) ? "unknown" : capability);
  }

  static Optional<String> query(String fields) {
    return Programs.output("nvidia-smi", "--query-gpu=" + fields, "--format=csv,noheader");
  }
}
