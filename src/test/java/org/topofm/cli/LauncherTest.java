package org.topofm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.Text;
import org.topofm.support.Writers;

/** The shell launchers, with stand-ins for the programs that they call. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
class LauncherTest {
  @TempDir Path folder;
  private Path checkout;

  @BeforeEach
  void copyTheLaunchers() throws IOException {
    assumeTrue(Files.isExecutable(Path.of("/bin/bash")), "needs bash");
    checkout = Files.createDirectory(folder.resolve("my (lab)"));
    for (String file : List.of("topofm", "src/dist/bin/start.sh", "src/dist/bin/topofm")) {
      Writers.bytes(checkout.resolve(file), Files.readAllBytes(Path.of(file)));
    }
    for (String file :
        List.of("pom.xml", "src/main/a", "maps/a", "models/a", "training-configs/a")) {
      Writers.text(checkout.resolve(file), "");
    }
    standIn(
        "mvn", "for a; do case $a in -Dmdep.outputFile=*) echo \"$*\" >\"${a#*=}\";; esac; done");
  }

  private void standIn(String program, String script) {
    Writers.text(folder.resolve("bin").resolve(program), "#!/bin/sh\n" + script + "\n")
        .toFile()
        .setExecutable(true);
  }

  private String launch(String launcher, String system, String version, int avx)
      throws IOException {
    standIn(
        "uname", "if [ $# = 0 ]; then echo " + system + "; else echo " + system + " x86_64; fi");
    standIn(
        "java",
        Text.format(
            """
            case $* in *BuildQuery*) cat '%s' 2>/dev/null; exit 0;; esac
            if [ "$2" != -version ]; then printf '[%%s]' "$CUDA_VISIBLE_DEVICES" "$NVIDIA_TF32_OVERRIDE" "$@"; exit; fi
            echo '      int UseAVX       = %d     {ARCH product} {default}'
            echo 'openjdk version "%s" 2025-04-15' >&2\
            """,
            folder.resolve("answer"), avx, version));
    ProcessBuilder builder =
        new ProcessBuilder(
            "/bin/bash", checkout.resolve(launcher).toString(), "inspect", "my data");
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JAVA_HOME", "TOPOFM_NATIVES", "NVIDIA_TF32_OVERRIDE"));
    builder.environment().put("TOPOFM_CLASSPATH", "mine.jar");
    builder
        .environment()
        .merge("PATH", folder.resolve("bin").toString(), (old, first) -> first + ":" + old);
    return new String(
        builder.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void gitBashGivesJavaWindowsPathsAndSemicolons() throws IOException {
    standIn("cygpath", "echo \"C:$2\"");
    assertThat(launch("topofm", "MINGW64_NT-10.0", "21.0.1", 2))
        .contains(
            "[@C:" + checkout,
            "[-cp][C:" + checkout + "/target/launcher/default-",
            "/topofm.jar;",
            ";mine.jar]")
        .endsWith("[inspect][my data]");
    assertThat(launch("src/dist/bin/topofm", "MINGW64_NT-10.0", "21.0.1", 2))
        .contains("[-cp][C:" + checkout + "/src/dist/lib/*;mine.jar]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"topofm", "src/dist/bin/topofm"})
  void eachJavaGetsOneClassArchiveAndFailedOnesAreNotUsed(String launcher) throws IOException {
    Files.createDirectory(checkout.resolve("src/dist/lib"));
    assertThat(launch(launcher, "Linux", "17", 2)).contains("[-Xshare:auto]");
    List<Path> archives = archives();
    assertThat(archives).singleElement().satisfies(file -> assertThat(file).isEmptyFile());
    Writers.text(archives.get(0), "classes");
    assertThat(launch(launcher, "Linux", "17", 2))
        .contains("[-XX:SharedArchiveFile=" + archives.get(0) + "]");
    assertThat(launch(launcher, "Linux", "21", 2)).contains("[-Xshare:auto]");
    assertThat(archives()).hasSize(2);
  }

  private List<Path> archives() throws IOException {
    try (Stream<Path> files = Files.walk(checkout)) {
      return files.filter(file -> file.toString().contains(".jsa")).toList();
    }
  }

  @Test
  void nativesFollowWhatJavaFindsInTheProcessor() throws IOException {
    assertThat(launch("topofm", "Linux", "17", 3))
        .contains("-Dnatives.extension=-onednn-avx512", "/topofm.jar:");
    assertThat(launch("topofm", "Linux", "17", 2)).contains("-Dnatives.extension=-onednn-avx2");
    assertThat(launch("topofm", "Darwin", "17", 2))
        .contains("-Dtopofm.launcher")
        .doesNotContain("natives.extension");
  }

  @ParameterizedTest
  @ValueSource(strings = {"topofm", "src/dist/bin/topofm"})
  void oldJavaIsNamedWithItsFix(String launcher) throws IOException {
    for (String version : List.of("1.8.0_402", "11.0.22", "16")) {
      assertThat(launch(launcher, "Darwin", version, 0))
          .contains("needs Java 17", version, "JAVA_HOME")
          .doesNotContain("Main");
    }
    assertThat(launch(launcher, "Darwin", "25-ea", 0)).contains("Main");
  }

  @Test
  void launcherMakesTheBuildThatJavaNamesAndSaysItsSizeFirst() throws IOException {
    assertThat(launch("topofm", "Linux", "17", 2))
        .contains("default build")
        .doesNotContain("-Pcuda");
    Writers.text(
        folder.resolve("answer"),
        "TOPOFM_BUILD=cuda\n"
            + "TOPOFM_PROFILES=cuda\n"
            + "TOPOFM_MEGABYTES=3100\r\n"
            + "CUDA_VISIBLE_DEVICES=GPU-bb\n");
    assertThat(launch("topofm", "Linux", "17", 2))
        .as("without a GPU, Java is not asked")
        .doesNotContain("cuda");
    standIn("nvidia-smi", "");
    assertThat(launch("topofm", "Linux", "17", 2))
        .startsWith("Building topofm's cuda build; the first time, this downloads up to 3100 MB")
        .contains("-Pcuda", "[GPU-bb][0]");
    assertThat(launch("topofm", "Linux", "17", 2)).doesNotContain("Building");
  }
}
