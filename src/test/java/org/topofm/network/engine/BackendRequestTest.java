package org.topofm.network.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.topofm.network.engine.TestHosts.H100;
import static org.topofm.network.engine.TestHosts.MIXED;
import static org.topofm.network.engine.TestHosts.linux;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.cache.Store;
import org.topofm.network.engine.BackendRequest.Work;
import org.topofm.table.extract.Workspace;

class BackendRequestTest {
  private static final Map<String, String> PLATFORMS =
      Map.of(
          "linux",
          "linux-x86_64",
          "arm",
          "linux-arm64",
          "windows",
          "windows-x86_64",
          "mac",
          "macosx-arm64");

  /**
   * The facts are versions, as in {@code GLIBC=2.31}, and parts of the names of missing libraries.
   */
  private static Host host(String system, String capabilities, List<String> facts) {
    String listed =
        Text.split(capabilities, " ").stream()
            .map(each -> "0, GPU-" + each + ", A GPU, " + each + "\n")
            .collect(Collectors.joining());
    return new Host(
        PLATFORMS.get(system),
        system.equals("mac") ? List.of(Gpu.APPLE) : Gpu.parse(listed, null, () -> ""),
        part ->
            facts.stream()
                .filter(fact -> fact.startsWith(part + "="))
                .map(fact -> fact.replaceFirst(".*=", ""))
                .findFirst(),
        library -> facts.stream().noneMatch(library::contains));
  }

  /**
   * As a checkout runs: the launcher fetches a build, and the command chooses among what it has. A
   * refusal or a warning has to hold each part of {@code said}.
   */
  @ParameterizedTest
  @CsvFileSource(resources = "backends.csv", delimiter = '|')
  void eachMachineGetsItsBackendOrTheRealCause(ArgumentsAccessor row) {
    IntFunction<String> cell = column -> Objects.toString(row.getString(column), "");
    Host host = host(cell.apply(0), cell.apply(1), Text.split(cell.apply(2), " "));
    List<String> asked = Text.split(cell.apply(3), " ");
    BackendRequest request =
        new BackendRequest(
            EngineOptions.parse(asked.get(2), asked.size() > 3 ? asked.get(3) : "float32"),
            new DeviceChoice(asked.get(1)),
            Work.valueOf(asked.get(0)),
            () -> false,
            1);
    String[] said = Text.split(cell.apply(6), "\\.\\.\\.").toArray(String[]::new);
    Workspace heard = new Workspace(new Workers(1), Store.NONE, Listener.SILENT);
    if (cell.apply(4).equals("refused")) {
      assertThatThrownBy(() -> request.toFetch(host)).isInstanceOf(BadInputException.class);
      assertThatThrownBy(() -> request.choose(host, Build.DEFAULT::equals, heard))
          .hasMessageContainingAll(said);
      return;
    }
    Build fetched = request.toFetch(host).build();
    Backend backend =
        request.choose(host, build -> build == Build.DEFAULT || build == fetched, heard);
    assertThat(backend.options().engine().key() + " " + backend.device()).isEqualTo(cell.apply(4));
    assertThat(fetched.key()).isEqualTo(cell.apply(5));
    assertThat(heard.warnings())
        .hasSize(Math.min(1, said.length))
        .allSatisfy(warning -> assertThat(warning).contains(said));
  }

  private static Backend inBuild(Build build, Host host, String engine, String device) {
    return new BackendRequest(
            EngineOptions.parse(engine, "float32"),
            new DeviceChoice(device),
            Work.EMBEDS,
            () -> false,
            1)
        .choose(host, Set.of(build)::contains, Listener.SILENT);
  }

  @Test
  void anArchiveUsesWhatItWasBuiltWith() {
    assertThat(inBuild(Build.CUDA, linux(MIXED), "auto", "auto").device()).isEqualTo("cuda:1");
    assertThatThrownBy(() -> inBuild(Build.DEFAULT, linux(H100), "auto", "cuda"))
        .hasMessageContaining("-Ptorch,torch-gpu");
    assertThatThrownBy(() -> inBuild(Build.DEFAULT, linux(""), "torch", "auto"))
        .hasMessageContaining("needs LibTorch");
  }

  @Test
  void theDriverCompilesOnnxRuntimesKernelsForNewGpus() {
    Predicate<Host> compiles =
        host ->
            inBuild(Build.ONNXRUNTIME_GPU, host, "onnxruntime", "cuda").on(host).compilesKernels();
    assertThat(compiles)
        .accepts(linux(gpu(12)), host("windows", "9.0", List.of()))
        .rejects(linux(gpu(9)), host("windows", "8.9", List.of()));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void thisSystemTellsItsGlibcAndNoMacos() {
    assertThat(SystemPart.GLIBC.version().orElseThrow()).startsWith("2.");
    assertThat(SystemPart.MACOS.version()).isEmpty();
  }

  private static String gpu(double capability) {
    return "0, GPU-aa, A GPU, " + capability;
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
