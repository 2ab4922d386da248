package org.topofm.network.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.topofm.network.engine.TestHosts.H100;
import static org.topofm.network.engine.TestHosts.MIXED;
import static org.topofm.network.engine.TestHosts.linux;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.Store;
import org.topofm.network.engine.BackendRequest.Work;
import org.topofm.table.extract.Workspace;

class BackendRequestTest {
  private final Workspace heard = new Workspace(new Workers(1), Store.NONE, Listener.SILENT);
  private Work work = Work.EMBEDS;
  private Predicate<Build> builds = build -> true;

  private Backend backend(Host host, String engine, String precision, String device) {
    return new BackendRequest(
            EngineOptions.parse(engine, precision), new DeviceChoice(device), work, () -> false, 1)
        .choose(host, builds, heard);
  }

  private String chosen(Host host, String engine, String device) {
    Backend backend = backend(host, engine, "float32", device);
    return backend.options().engine().key() + " " + backend.device();
  }

  private static String gpu(double capability) {
    return "0, GPU-aa, A GPU, " + capability;
  }

  @Test
  void autoTakesTheFirstEngineThatSuitsTheGpu() {
    for (double capability : new double[] {3.7, 6.1, 7.5, 8.9}) {
      assertThat(chosen(linux(gpu(capability)), "auto", "auto")).isEqualTo("dl4j cuda:0");
    }
    for (double capability : new double[] {9.0, 10.0, 10.3, 12.0, 12.1}) {
      assertThat(chosen(linux(gpu(capability)), "auto", "auto")).isEqualTo("torch cuda:0");
    }
    for (String listed :
        List.of(gpu(3.5), gpu(11), gpu(13), "0, GPU-aa, Behind an old driver", "")) {
      assertThat(chosen(linux(listed), "auto", "auto")).isEqualTo("auto cpu");
    }
    assertThat(chosen(linux(MIXED), "auto", "auto")).isEqualTo("dl4j cuda:1");
    assertThat(chosen(linux(MIXED), "onnxruntime", "auto")).isEqualTo("onnxruntime cpu");
    assertThat(chosen(linux(MIXED), "auto", "cpu")).isEqualTo("auto cpu");
    assertThat(chosen(linux(gpu(7)), "torch", "auto")).isEqualTo("torch cpu");
    assertThat(backend(linux(MIXED), "auto", "bfloat16", "cuda").build())
        .isEqualTo(Build.TORCH_GPU);
    builds = build -> build != Build.CUDA;
    assertThat(chosen(linux(gpu(8)), "auto", "auto")).isEqualTo("torch cuda:0");
    assertThat(heard.warnings()).isEmpty();
  }

  @Test
  void namedDevicesThatCannotWorkAreRefusedWithTheReason() {
    assertThatThrownBy(() -> chosen(linux(MIXED), "dl4j", "cuda:3"))
        .hasMessageContainingAll("dl4j", "12.0", "drop --engine");
    assertThatThrownBy(() -> chosen(linux(MIXED), "torch", "cuda:4"))
        .hasMessageContaining("0 to 3");
    assertThatThrownBy(() -> chosen(linux(MIXED), "auto", "mps"))
        .hasMessageContaining("Apple silicon");
    assertThatThrownBy(() -> backend(linux(MIXED), "auto", "int8", "cuda"))
        .hasMessageContaining("CPU only");
    assertThatThrownBy(() -> chosen(TestHosts.of("linux-arm64", ""), "torch", "cpu"))
        .hasMessageContaining("no build for linux-arm64");
    builds = Build.DEFAULT::equals;
    assertThatThrownBy(() -> chosen(linux(H100), "auto", "cuda"))
        .hasMessageContaining("-Ptorch,torch-gpu");
    assertThatThrownBy(() -> chosen(linux(""), "torch", "auto"))
        .hasMessageContaining("no LibTorch");
  }

  @Test
  void onnxRuntimesRangeDiffersOnWindows() {
    Function<Double, Host> windows = capability -> TestHosts.of("windows-x86_64", gpu(capability));
    assertThat(chosen(linux(gpu(8)), "onnxruntime", "cuda")).isEqualTo("onnxruntime cuda:0");
    for (Host host : List.of(windows.apply(8.0), windows.apply(6.1), linux(gpu(5.2)))) {
      assertThatThrownBy(() -> chosen(host, "onnxruntime", "cuda"))
          .hasMessageContaining("no code for");
    }
    Predicate<Host> compiles =
        host -> backend(host, "onnxruntime", "float32", "cuda").compilesKernels(host);
    assertThat(compiles)
        .accepts(linux(gpu(12)), windows.apply(9.0))
        .rejects(linux(gpu(9)), windows.apply(8.9));
  }

  @Test
  void missingLibrariesAreNamedAsTheSystemNamesThem() {
    Function<String, Host> without =
        platform ->
            new Host(platform, "", linux(H100).gpus(), library -> !library.contains("cudnn"));
    assertThatThrownBy(() -> chosen(without.apply("windows-x86_64"), "auto", "cuda"))
        .hasMessageContaining("needs cudnn64_9.dll, which");
    assertThat(chosen(without.apply("linux-x86_64"), "auto", "auto")).isEqualTo("auto cpu");
    assertThat(heard.warnings()).singleElement().asString().contains("needs libcudnn.so.9, which");
  }

  @Test
  void macsFetchLibTorchOnlyToFineTuneOrWhenTold() {
    assertThat(chosen(TestHosts.mac("15.1"), "auto", "auto")).isEqualTo("auto cpu");
    assertThat(chosen(TestHosts.mac("15.1"), "auto", "mps")).isEqualTo("torch mps");
    work = Work.TRAINS;
    assertThat(backend(TestHosts.mac("26.0"), "auto", "float32", "auto").build())
        .isEqualTo(Build.TORCH);
    assertThat(chosen(TestHosts.mac("14.6"), "auto", "auto")).isEqualTo("auto cpu");
    assertThatThrownBy(() -> chosen(TestHosts.mac("14.6"), "auto", "mps"))
        .hasMessageContaining("macOS 15");
  }

  @Test
  void visibleDevicesMayBeNumbersUuidsOrPartitions() {
    Supplier<String> tree =
        () ->
            "GPU 0: H100 (UUID: GPU-aa)\n"
                + "GPU 1: A100 (UUID: GPU-bb)\n"
                + "  MIG 1g.5gb Device 0: (UUID: MIG-12-f)\n"
                + "GPU 2: RTX (UUID: GPU-cc)";
    assertThat(Gpu.parse(MIXED, "GPU-cc,0", tree))
        .containsExactly(
            new Gpu(0, "GPU-cc", "RTX 4090", 8.9), new Gpu(1, "0", "NVIDIA H100 PCIe", 9));
    for (String partition : List.of("MIG-12-f", "MIG-GPU-bb/7/0")) {
      assertThat(Gpu.parse(MIXED, partition, tree))
          .containsExactly(new Gpu(0, partition, "NVIDIA A100", 8));
    }
    assertThat(Gpu.parse(H100, "MIG-77", () -> "")).hasSize(1);
    assertThat(Gpu.parse(MIXED, "", tree)).isEmpty();
  }

  @Test
  void fastestSettingFollowsTheMachine() {
    assertThat(Machine.fastest(linux(H100), true, true, true)).isEqualTo("--device cuda:0");
    assertThat(Machine.fastest(linux(gpu(3.5)), true, true, true))
        .startsWith("--precision bfloat16");
    assertThat(Machine.fastest(linux(""), false, false, true))
        .startsWith("--precision int8")
        .doesNotContain("bfloat16");
    assertThat(Machine.fastest(linux(""), false, false, false)).isEqualTo("the default");
  }
}
