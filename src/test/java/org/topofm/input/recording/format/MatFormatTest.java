package org.topofm.input.recording.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.support.Writers;
import us.hebi.matlab.mat.format.Mat5;

class MatFormatTest {

  @TempDir Path folder;

  @Test
  void matStructsOfBothVersionsGiveRateAndNames() throws Exception {
    Path five =
        Writers.mat(
            folder.resolve("s.mat"),
            Map.of(
                "rec",
                Mat5.newStruct()
                    .set(
                        "data",
                        Writers.matrix(
                            IntStream.range(0, 3)
                                .mapToObj(
                                    c ->
                                        IntStream.range(10 * c, 10 * c + 8)
                                            .asDoubleStream()
                                            .toArray())
                                .toArray(double[][]::new)))
                    .set("fs", Mat5.newScalar(250))
                    .set(
                        "labels",
                        Mat5.newCell(1, 3)
                            .set(0, Mat5.newString("Fz"))
                            .set(1, Mat5.newString("Cz"))
                            .set(2, Mat5.newString("T3")))));
    for (Path file :
        List.of(five, Path.of(MatFormatTest.class.getResource("struct-v73.mat").toURI()))) {
      Recording recording = RecordingReader.read(file, ReadOptions.NONE);
      assertThat(List.of(recording.header().rate(), recording.header().used()))
          .isEqualTo(List.of(250.0, List.of("Fz", "Cz", "T7")));
      assertThat(SampleFiles.values(recording)[2]).containsExactly(20, 21, 22, 23, 24, 25, 26, 27);
    }
  }
}
