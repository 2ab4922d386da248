package org.topofm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsolesTest {
  @ParameterizedTest
  @CsvSource({
    "Windows 11, sun.stdout.encoding, cp850, IBM850",
    "Windows 11, stdout.encoding, cp866, IBM866",
    "Windows 11, stdout.encoding, ms1252, windows-1252",
    "Windows 11, sun.stdout.encoding, cp65001, UTF-8",
    "Windows 11, stdout.encoding, Cp1252, UTF-8",
    "Windows 11, stderr.encoding, cp850, UTF-8",
    "Linux, stdout.encoding, ANSI_X3.4-1968, UTF-8"
  })
  void onlyAWindowsConsoleGetsItsOwnCodePage(String os, String key, String page, String expected) {
    Properties system = new Properties();
    system.putAll(Map.of("os.name", os, "native.encoding", "Cp1252", key, page));
    assertThat(Consoles.charset("stdout", system)).isEqualTo(Charset.forName(expected));
  }
}
