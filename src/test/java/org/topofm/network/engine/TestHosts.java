package org.topofm.network.engine;

import java.util.Optional;

/** Made-up machines. Nothing that uses them runs on a GPU. */
public final class TestHosts {
  public static final String H100 = "0, GPU-aa, NVIDIA H100 PCIe, 9.0\n";
  public static final String MIXED =
      H100 + "1, GPU-bb, NVIDIA A100, 8.0\n2, GPU-cc, RTX 4090, 8.9\n3, GPU-dd, RTX 5090, 12.0\n";

  private TestHosts() {}

  /** A machine with the GPUs that {@code nvidia-smi} lists, and all of NVIDIA's libraries. */
  public static Host of(String platform, String listed) {
    return new Host(
        platform, Gpu.parse(listed, null, () -> ""), part -> Optional.empty(), library -> true);
  }

  public static Host linux(String listed) {
    return of("linux-x86_64", listed);
  }
}
