package org.topofm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.network.engine.Host;
import org.topofm.network.engine.TestHosts;
import org.topofm.support.Cli;
import org.topofm.support.OnnxModels;

class BuildQueryTest {
  private static final Host MIXED = TestHosts.linux(TestHosts.MIXED);
  private static final Host H100 = TestHosts.linux(TestHosts.H100);

  @TempDir Path folder;

  /** The build, and the GPU if the process is shown one alone. */
  private static String needs(Host host, Object... command) {
    return BuildQuery.variables(
            host, Cli.arguments(Stream.concat(Stream.of(command), Stream.of("--out o")).toArray()))
        .stream()
        .filter(line -> line.matches("(TOPOFM_BUILD|CUDA_VISIBLE_DEVICES)=.*"))
        .map(line -> line.replaceFirst(".*=", ""))
        .collect(Collectors.joining(" "));
  }

  @Test
  void onlyACommandThatRunsANetworkOnTheGpuNeedsItsBuild() {
    for (String command :
        List.of(
            "inspect x",
            "configs demo",
            "run gabor --data d",
            "run gabor --data d --engine torch",
            "train recommended --data d",
            "embed x --help",
            "embed x --device cpu",
            "embed x --precision int8",
            "predict README.md d",
            "run no-such-config --data d",
            "demo",
            "embed x --engine dl4j",
            "embed x --no-such-flag")) {
      assertThat(needs(MIXED, command)).as(command).isEmpty();
    }
    for (String command :
        List.of(
            "run recommended --data d",
            "train compact-maps --data d",
            "finetune finetune-cpu --data d",
            "benchmark compact-maps --cohorts c",
            "demo --device cuda",
            "embed x --shard 3/8")) {
      assertThat(needs(MIXED, command)).as(command).isEqualTo("torch-gpu");
    }
    assertThat(needs(MIXED, "embed x --engine dl4j --device cuda --shard 2/8"))
        .isEqualTo("cuda GPU-cc");
    assertThat(needs(MIXED, "embed x --engine dl4j --device cuda --shard 3/8"))
        .isEqualTo("cuda GPU-bb");
    assertThat(needs(MIXED, "embed x --device=cuda:3")).isEqualTo("torch-gpu");
    assertThat(needs(MIXED, "embed x --device cpu --engine torch")).isEqualTo("torch");
    assertThat(needs(TestHosts.of("linux-arm64", TestHosts.MIXED), "embed x")).isEmpty();
  }

  @Test
  void doctorFetchesNothingUnlessItIsTold() {
    assertThat(BuildQuery.variables(H100, "doctor", "--test")).isEmpty();
    assertThat(BuildQuery.variables(H100, "doctor", "--device", "cuda"))
        .containsExactly(
            "TOPOFM_BUILD=torch-gpu", "TOPOFM_PROFILES=torch,torch-gpu", "TOPOFM_MEGABYTES=485");
  }

  @Test
  void onnxModelsNeedOnnxRuntimesBuildAndNeverNd4js() {
    Path model = OnnxModels.write(folder.resolve("other.onnx"), OnnxModels.tiny(1, 3, 32, 32));
    assertThat(needs(MIXED, "embed x --device cuda --weights", model)).isEqualTo("onnxruntime-gpu");
    assertThat(needs(MIXED, "embed x --weights", model)).isEmpty();
  }
}
