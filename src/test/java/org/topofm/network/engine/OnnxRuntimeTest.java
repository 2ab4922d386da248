package org.topofm.network.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.support.Writers;

/** What a user reads when natives do not load. The failures are as those systems word them. */
class OnnxRuntimeTest {
  @TempDir Path folder;

  private Path dll(int major, int minor) {
    ByteBuffer bytes = ByteBuffer.allocate(200).order(LITTLE_ENDIAN).position(100);
    bytes.putInt(0xFEEF04BD).putInt(0x10000).putInt(major << 16 | minor);
    return Writers.bytes(folder.resolve("msvcp140.dll"), bytes.array());
  }

  private static String explained(String message, String system, String version) {
    return OnnxRuntime.explain(new UnsatisfiedLinkError(message), system, version).message();
  }

  void aDllTellsItsVersion() {
    assertThat(SystemPart.ofDll(folder.resolve("msvcp140.dll"))).isEmpty();
    assertThat(SystemPart.ofDll(dll(14, 29))).contains("14.29");
  }

  @Test
  void eachSystemGetsItsFix() {
    String symbol = "dlopen(libonnxruntime.dylib): Symbol not found";
    for (String old : List.of("10.16", "12.7.6", "13", "13.3.1")) {
      assertThat(explained(symbol, "Mac OS X", old)).contains("macOS 13.4", old, "update macOS");
    }
    for (String recent : List.of("13.4", "14.1", "26.0")) {
      assertThat(explained(symbol, "Mac OS X", recent)).contains(symbol).doesNotContain("13.4 or");
    }
    assertThat(explained("onnxruntime.dll: initialization routine failed", "Windows 11", "10.0"))
        .contains("msvcp140.dll 14.40", "Redistributable");
    assertThat(explained("/t/x.so: libgomp.so.1: cannot open shared object file", "Linux", "6"))
        .contains("libgomp.so.1", "install libgomp1");
    assertThat(explained("/t/x.so: libm.so.6: version `GLIBC_2.27' not found", "Linux", "3.10"))
        .contains("GLIBC_2.27", "newer Linux");
    assertThat(explained("/t/x.so: failed to map segment from shared object", "Linux", "6"))
        .contains("java.io.tmpdir");
  }
}
