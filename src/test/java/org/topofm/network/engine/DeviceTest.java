package org.topofm.network.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cli.Main;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

/** Starting a backend, with a stand-in for {@code nvidia-smi}. Nothing here runs on a GPU. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class DeviceTest {
  @TempDir Path folder;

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

  @Test
  void missingCudaLibrariesAreNamedAndStopOnlyARunThatInsists() throws Exception {
    assumeFalse(Host.here().loads().test("libcudnn.so.9"), "this machine has cuDNN");
    Function<String, ProcessBuilder> embed =
        device ->
            Cli.process(
                "-Xmx1g",
                Main.class,
                "embed",
                folder,
                "--weights untrained --out e.npy --device",
                device);
    assertThat(run(TestHosts.H100, embed.apply("cuda")))
        .contains("error: --device cuda", "libcudnn.so.9", "Fix: install CUDA 13")
        .doesNotContain("\tat ");
    assertThat(run(TestHosts.H100, embed.apply("auto")))
        .contains("H100 PCIe is not used", "libcudnn.so.9")
        .doesNotContain("error: --device");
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
    assertThat(run(TestHosts.MIXED, doctor))
        .contains(
            "so the CPU is used",
            "did not load",
            "CPU (CpuBackend)",
            "9.0: the dl4j engine has no code",
            "8.9: the dl4j engine can embed and fine-tune")
        .doesNotContain("\tat ", "error");
  }
}
