package org.topofm.network.engine;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.SystemUtils;
import org.topofm.core.Text;
import org.topofm.core.io.Binary;

/** A part of the system of which a library needs some version. */
enum SystemPart {
  MACOS("macOS", "update macOS"),
  GLIBC("glibc", "use a newer Linux, or a container of one"),
  DRIVER("NVIDIA's driver", "update NVIDIA's driver"),
  /** Java loads its own copy first, and an old one may crash the process, not merely fail. */
  CPP_RUNTIME(
      "the msvcp140.dll in Java's bin folder",
      "use a newer JDK, or remove that file and install Microsoft's latest Visual C++"
          + " Redistributable for x64");

  private static final Pattern VERSION = Pattern.compile("(?:glibc )?(\\d+(?:\\.\\d+)+)");

  /** The first bytes of a DLL's {@code VS_FIXEDFILEINFO}, which holds its version. */
  private static final String VERSION_MARK = "\u00bd\u0004\u00ef\u00fe\0\0\1\0";

  private final String title;
  private final String fix;

  SystemPart(String title, String fix) {
    this.title = title;
    this.fix = fix;
  }

  /** Its version here; none if this system has no such part, or does not tell. */
  Optional<String> version() {
    Optional<String> said =
        switch (this) {
          case MACOS ->
              Optional.of(SystemUtils.OS_VERSION).filter(version -> SystemUtils.IS_OS_MAC);
          case GLIBC -> Programs.output("getconf", "GNU_LIBC_VERSION");
          case DRIVER -> Gpu.query("driver_version");
          case CPP_RUNTIME -> ofDll(Path.of(SystemUtils.JAVA_HOME, "bin", "msvcp140.dll"));
        };
    return said.flatMap(text -> text.lines().findFirst())
        .map(line -> VERSION.matcher(line.strip()))
        .filter(Matcher::matches)
        .map(version -> version.group(1));
  }

  /** What a user has to do if the version that was {@code found} is below the {@code least}. */
  Optional<Obstacle> tooOld(Optional<String> found, String least, String user) {
    return found
        .filter(
            version ->
                ModuleDescriptor.Version.parse(version)
                        .compareTo(ModuleDescriptor.Version.parse(least))
                    < 0)
        .map(
            version ->
                new Obstacle(
                    Text.format(
                        "%s needs version %s or newer of %s, which is %s here",
                        user, least, title, version),
                    fix));
  }

  static Optional<String> ofDll(Path dll) {
    if (!Files.isReadable(dll)) {
      return Optional.empty();
    }
    byte[] bytes = Binary.head(dll, 1 << 23);
    int mark = new String(bytes, ISO_8859_1).lastIndexOf(VERSION_MARK, bytes.length - 12);
    ByteBuffer fields = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    return mark < 0
        ? Optional.empty()
        : Optional.of((int) fields.getChar(mark + 10) + "." + (int) fields.getChar(mark + 8));
  }
}
