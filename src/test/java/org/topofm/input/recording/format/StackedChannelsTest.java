package org.topofm.input.recording.format;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.support.Cli;
import org.topofm.support.Writers;

/** Tables with a row for each channel and sample. */
class StackedChannelsTest {
  private static final List<String> NAMES = List.of("Fz", "Cz", "Pz");
  private static final String HEADER = "time,channel,ch_type,value\n";
  private static final int SAMPLES = 40;

  @TempDir Path folder;

  private static String rows(String start, IntUnaryOperator channel, IntUnaryOperator sample) {
    return IntStream.range(0, 3 * SAMPLES)
        .mapToObj(
            i -> {
              int c = channel.applyAsInt(i);
              int t = sample.applyAsInt(i);
              return Text.format("%s%.2f,%s,eeg,%d\n", start, t / 100.0, NAMES.get(c), 100 * c + t);
            })
        .collect(Collectors.joining());
  }

  private Path write(String text) {
    return Writers.text(folder.resolve("long.csv"), text);
  }

  @Test
  void eitherOrderGivesEachChannelItsValues() {
    for (String rows :
        List.of(rows("", i -> i % 3, i -> i / 3), rows("", i -> i / SAMPLES, i -> i % SAMPLES))) {
      Recording recording = RecordingReader.read(write(HEADER + rows), ReadOptions.NONE);
      assertThat(recording.header().used()).isEqualTo(NAMES);
      assertThat(recording.header().rate()).isEqualTo(100);
      assertThat(SampleFiles.values(recording)[2])
          .containsExactly(IntStream.range(200, 200 + SAMPLES).asDoubleStream().toArray());
    }
  }

  @Test
  void subjectsStayApart() {
    String rows =
        rows("a,case,", i -> i % 3, i -> i / 3) + rows("b,control,", i -> i % 3, i -> i / 3);
    JsonNode cohort = Cli.ok("inspect --json", write("subject,label," + HEADER + rows)).json();
    assertThat(cohort.get("classes").toString()).isEqualTo("{\"case\":1,\"control\":1}");
    assertThat(cohort.findValuesAsText("electrode"))
        .containsExactly("Fz", "Cz", "Pz", "Fz", "Cz", "Pz");
  }

  @Test
  void channelsThatDoNotLineUpAreRefused() {
    Cli.run("inspect", write(HEADER + rows("", i -> i % 3, i -> i / 3) + "0.40,Fz,eeg,1\n"))
        .refused("as many rows");
    Cli.run("inspect", write(HEADER + rows("", i -> i % 3, i -> i))).refused("same times");
  }
}
