package org.topofm.network.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cli.Main;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

/** The decisions about GPUs, with a stand-in for {@code nvidia-smi}. Nothing here runs on a GPU. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class DeviceTest {
  private static final String H100 = "0, GPU-aa, NVIDIA H100 PCIe, 9.0\n";
  private static final String MIXED =
      H100 + "1, GPU-bb, NVIDIA A100, 8.0\n2, GPU-cc, RTX 4090, 8.9\n3, GPU-dd, RTX 5090, 12.0\n";
  private static final EngineOptions ONNX = EngineOptions.parse("onnxruntime", "float32");

  @TempDir Path folder;

  private static Optional<Integer> chosen(String listed, String device, EngineOptions options) {
    return new DeviceChoice(device).among(Gpu.parse(listed, null), options).map(Gpu::number);
  }

  private String run(String listed, ProcessBuilder command) throws Exception {
    Writers.text(folder.resolve("bin/nvidia-smi"), "#!/bin/sh\nprintf '" + listed + "'\n")
        .toFile()
        .setExecutable(true);
    command
        .environment()
        .merge("PATH", folder.resolve("bin").toString(), (old, first) -> first + ":" + old);
    command.environment().remove("CUDA_VISIBLE_DEVICES");
    return new String(
            command.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8)
        .strip();
  }

  /** The launcher's Maven profile, the GPU that it shows Java, and the last argument. */
  private String launch(String listed, String arguments) throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/bin/bash")), "needs bash");
    String script =
        "set -euo pipefail; root=.; . src/build/gpu.sh; choose_gpu "
            + arguments
            + "; echo \"${gpu_profile:-none} ${CUDA_VISIBLE_DEVICES:-all}"
            + " ${arguments[${#arguments[@]}-1]}\"";
    return run(listed, new ProcessBuilder("bash", "-c", script));
  }

  @Test
  void autoTakesOnlyWhatWorks() {
    assertThat(chosen(H100, "auto", EngineOptions.DEFAULT)).isEmpty();
    assertThat(chosen("0, GPU-aa, Tesla K20, 3.5", "auto", EngineOptions.DEFAULT)).isEmpty();
    assertThat(chosen("0, GPU-aa, Behind an old driver", "auto", EngineOptions.DEFAULT)).isEmpty();
    assertThat(chosen(MIXED, "auto", EngineOptions.DEFAULT)).contains(1);
    assertThat(chosen(MIXED, "auto", ONNX)).isEmpty();
    assertThat(chosen(MIXED, "cpu", EngineOptions.DEFAULT)).isEmpty();
    assertThat(chosen(MIXED, "cuda:3", ONNX)).contains(3);
    assertThatThrownBy(() -> chosen(MIXED, "cuda:3", EngineOptions.DEFAULT))
        .hasMessageContainingAll("12.0", "3.7 to 8.9", "--engine onnxruntime");
    assertThatThrownBy(() -> chosen(MIXED, "cuda:4", ONNX)).hasMessageContaining("0 to 3");
    assertThat(Gpu.parse(MIXED, "GPU-cc,0"))
        .containsExactly(new Gpu(0, "RTX 4090", 8.9), new Gpu(1, "NVIDIA H100 PCIe", 9));
  }

  @Test
  void fastestSettingFollowsTheMachine() {
    assertThat(Machine.fastest(Gpu.parse(MIXED, null), true, true, true))
        .isEqualTo("--device cuda");
    assertThat(Machine.fastest(Gpu.parse(H100, null), true, true, true))
        .startsWith("--engine onnxruntime --device cuda");
    assertThat(Machine.fastest(List.of(), true, true, true)).startsWith("--precision bfloat16");
    assertThat(Machine.fastest(List.of(), false, false, true))
        .startsWith("--precision int8")
        .doesNotContain("bfloat16");
    assertThat(Machine.fastest(List.of(), false, false, false)).isEqualTo("the default");
  }

  @Test
  void launcherFetchesCudaOnlyWhereItRunsAndIsNeeded() throws Exception {
    assertThat(launch(H100, "embed x")).isEqualTo("none all x");
    assertThat(launch(H100, "embed --device cuda")).isEqualTo("none all cuda");
    assertThat(launch(H100, "embed --engine onnxruntime --device cuda"))
        .isEqualTo("onnxruntime-gpu 0 cuda");
    for (String command :
        List.of(
            "inspect x",
            "doctor",
            "configs demo",
            "run gabor",
            "train recommended",
            "embed --help",
            "embed --device cpu",
            "embed --precision int8",
            "predict README.md")) {
      assertThat(launch(MIXED, command)).as(command).startsWith("none all");
    }
    for (String command :
        List.of(
            "run recommended",
            "run feature-maps",
            "train compact-maps",
            "finetune x",
            "embed --shard 3/8")) {
      assertThat(launch(MIXED, command)).as(command).startsWith("cuda 1");
    }
    assertThat(launch(MIXED, "embed --shard 2/8")).startsWith("cuda 2");
    assertThat(launch(MIXED, "embed --device=cuda:2")).isEqualTo("cuda 2 --device=cuda");
    Writers.text(folder.resolve("bin/uname"), "#!/bin/sh\necho aarch64\n")
        .toFile()
        .setExecutable(true);
    assertThat(launch(MIXED, "embed x")).isEqualTo("none all x");
  }

  /**
   * A class of that name makes the build seem to have the CUDA backend, and its service entry
   * cannot load.
   */
  @Test
  void backendThatFailsLeavesTheCpuAndNoStackTrace() throws Exception {
    Path broken = folder.resolve("broken");
    Writers.text(broken.resolve("org/nd4j/linalg/jcublas/JCublasBackend.class"), "not a class");
    Writers.text(
        broken.resolve("META-INF/services/org.nd4j.linalg.factory.Nd4jBackend"),
        "org.nd4j.linalg.jcublas.JCublasBackend");
    ProcessBuilder doctor =
        Cli.withClassPath(Cli.process("-Xmx1g", Main.class, "doctor"), all -> broken + ":" + all);
    assertThat(run(MIXED, doctor))
        .contains(
            "did not load, so the CPU is used",
            "CPU (CpuBackend)",
            "compute capability 9.0: ND4J runs on",
            "compute capability 8.9: it can")
        .doesNotContain("\tat ", "error");
  }
}
