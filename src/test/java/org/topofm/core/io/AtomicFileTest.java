package org.topofm.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.support.Writers;

class AtomicFileTest {
  @TempDir Path folder;

  @Test
  void fullDiskLeavesTheOldFileAndNoDraft() throws IOException {
    Path file = Writers.text(folder.resolve("out.csv"), "old");
    assertThatThrownBy(
            () ->
                AtomicFile.write(
                    file,
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContaining("out.csv")
        .hasMessageContaining("free disk space");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  /**
   * A folder that takes the name meanwhile fails the last step, as an open file does on Windows.
   */
  @Test
  void fileThatCannotBeReplacedIsNotBlamedOnTheDisk() {
    Path file = folder.resolve("out.csv");
    assertThatThrownBy(() -> AtomicFile.write(file, out -> Writers.text(file.resolve("x"), "x")))
        .hasMessageContainingAll("out.csv", "open in another program, such as Excel")
        .hasMessageNotContaining("disk");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }
}
