package org.topofm.release;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import ai.onnxruntime.OrtEnvironment;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topofm.core.Text;
import org.topofm.input.cohort.source.ClassFolders;

/**
 * The other tests run on one platform. This one reads the native libraries of all five, and holds
 * that each exports every function that topofm, or a library that it calls, can call on Linux.
 */
@EnabledIfSystemProperty(
    named = "topofm.platforms",
    matches = ".+",
    disabledReason = "needs every platform's natives: pass -Pplatforms")
class PlatformJarsTest {
  private static final Pattern JNI = Pattern.compile("_?(Java_\\w+)");
  private static final Pattern BLAS = Pattern.compile("_?((?:cblas|LAPACKE|openblas)_[a-z]\\w+)");

  private static Set<String> called;
  private static Set<String> onLinux;

  /** The natives' own Java bindings name every function, called or not, so they are left out. */
  @BeforeAll
  static void readTheCallers() throws IOException {
    called = new HashSet<>();
    Pattern anyName = Pattern.compile("(\\w+)");
    for (String entry : Text.split(System.getProperty("java.class.path"), File.pathSeparator)) {
      String name = new File(entry).getName();
      if (name.matches("(smile|nd4j|deeplearning4j|onnxruntime|javacpp).*\\.jar")) {
        called.addAll(names(Path.of(entry), ".*\\.class", anyName));
      } else if (name.equals("classes")) {
        for (Path file : ClassFolders.files(Path.of(entry), List.of("class"))) {
          scan(Files.newInputStream(file), anyName, called);
        }
      }
    }
    onLinux = exported("linux-x86_64", "linux-x64");
  }

  @ParameterizedTest
  @CsvSource({
    "linux-arm64, linux-aarch64",
    "macosx-x86_64, osx-x64",
    "macosx-arm64, osx-aarch64",
    "windows-x86_64, win-x64"
  })
  void everyFunctionThatJavaCallsIsExported(String platform, String onnxFolder) throws IOException {
    assertThat(onLinux.stream().map(PlatformJarsTest::method).filter(called::contains))
        .contains("cblas_dgemv", "LAPACKE_dsyevd", "execCustomOp2", "createSession", "malloc");
    Set<String> exported = exported(platform, onnxFolder);
    assertThat(
            onLinux.stream()
                .filter(function -> !exported.contains(function))
                .map(PlatformJarsTest::method)
                .filter(called::contains)
                .distinct())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"linux-x86_64", "linux-arm64", "macosx-x86_64", "macosx-arm64", "windows-x86_64"})
  void openBlasHasAllThatNd4jImports(String platform) throws IOException {
    Set<String> imported = names(jar("nd4j-native", platform), library("libnd4jcpu"), BLAS);
    assertThat(imported)
        .contains("cblas_sgemm")
        .isSubsetOf(names(jar("openblas", platform), library("libopenblas"), BLAS));
  }

  /** A JNI function's name ends with its method, in which _1 stands for _, and perhaps __types. */
  private static String method(String function) {
    return function.replaceFirst("__(?!1).*", "").replaceFirst(".*_(?!1)", "").replace("_1", "_");
  }

  private static Set<String> exported(String platform, String onnxFolder) throws IOException {
    Set<String> functions = new HashSet<>();
    for (String artifact : List.of("nd4j-native", "openblas", "javacpp")) {
      functions.addAll(names(jar(artifact, platform), library("\\w*jni\\w*"), JNI));
    }
    URL onnx = OrtEnvironment.class.getProtectionDomain().getCodeSource().getLocation();
    functions.addAll(
        names(Path.of(URI.create(onnx.toString())), library(onnxFolder + "/\\w*jni"), JNI));
    return functions;
  }

  private static String library(String name) {
    return ".*/" + name + "[.\\d]*\\.(so|dylib|dll)[.\\d]*";
  }

  private static Path jar(String artifact, String platform) {
    Path folder = Path.of(System.getProperty("topofm.platforms"));
    Path withOneDnn = folder.resolve(artifact + "-" + platform + "-onednn.jar");
    return Files.exists(withOneDnn)
        ? withOneDnn
        : folder.resolve(artifact + "-" + platform + ".jar");
  }

  private static Set<String> names(Path jar, String entries, Pattern wanted) throws IOException {
    Set<String> found = new HashSet<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().matches(entries)) {
          scan(zip.getInputStream(entry), wanted, found);
        }
      }
    }
    return found;
  }

  /** ELF, Mach-O, PE and class files all hold a symbol's name as plain text between other bytes. */
  private static void scan(InputStream file, Pattern wanted, Set<String> found) throws IOException {
    try (file) {
      byte[] bytes = file.readAllBytes();
      for (int from = 0, to = 0; to < bytes.length; to++) {
        if (bytes[to] != '_' && !Character.isLetterOrDigit(bytes[to])) {
          if (to - from >= 3) {
            Matcher name = wanted.matcher(new String(bytes, from, to - from, US_ASCII));
            if (name.matches()) {
              found.add(name.group(1));
            }
          }
          from = to + 1;
        }
      }
    }
  }
}
