import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Prints a checksum of all that a build depends on, for {@code build.cmd}; cmd has no cksum. */
final class SourceSum {
  private SourceSum() {}

  public static void main(String[] arguments) throws IOException {
    CRC32 sum = new CRC32();
    for (String part : List.of("pom.xml", "src/main", "maps", "models", "training-configs")) {
      try (Stream<Path> all = Files.walk(Path.of(part))) {
        for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
          sum.update(file.toString().getBytes(UTF_8));
          sum.update(Files.readAllBytes(file));
        }
      }
    }
    System.out.println(sum.getValue());
  }
}
