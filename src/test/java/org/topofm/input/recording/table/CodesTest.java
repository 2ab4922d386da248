package org.topofm.input.recording.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.Text;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;

class CodesTest {
  /** A line at 100 Hz, as codes with their samples, such as {@code 0x50 5x10}. */
  private static Codes line(String runs) {
    List<String> codes =
        Text.split(runs, " ").stream()
            .map(run -> run.split("x"))
            .flatMap(run -> Collections.nCopies(Integer.parseInt(run[1]), run[0]).stream())
            .toList();
    return new Codes(codes::get, codes.size(), 100);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a fall to idle               | 0x50 5x10 3x2 0x50 3x10 0x50                    | 5@0.5 3@1.12
          a bit that rises early       | 0x50 16x1 17x10 0x50 16x10 0x50                 | 17@0.5 16@1.11
          a spike of a held code       | 0x50 4x10 0x50 4x1 0x50 4x10 0x5                | 4@0.5 4@1.61
          a button over a long code    | 0x50 2x40 66x10 2x40 0x50                       | 2@0.5 66@0.9
          a button that outlasts it    | 0x50 2x40 66x10 64x40 0x50                      | 2@0.5 66@0.9
          an amplifier's status bit    | 65536x50 65537x10 65536x50 65538x10 65536x5     | 1@0.5 2@1.1
          upper lines that idle high   | 65280x5 65291x50 65280x5 65482x50 65280x5       | 11@0.05 202@0.6
          a button line that idles     | 128x200 129x10 128x200 130x10 128x200           | 1@2 2@4.1
          markers of one sample        | 0x50 5x1 3x1 0x50 7x1 0x5                       | 5@0.5 3@0.51 7@1.02
          states that never idle       | 1x300 3x300 1x300 3x300 1x300                   | 1@0 3@3 1@6 3@9 1@12
          a held code after a higher   | 0x50 2x300 1x300 0x50                           | 2@0.5 1@3.5
          """)
  void onlyWhatWasSentIsAnEvent(String kind, String runs, String events) {
    assertThat(line(runs).pulses().all())
        .as(kind)
        .extracting(event -> event.name() + "@" + Event.seconds(event.onset()))
        .isEqualTo(Text.split(events, " "));
  }

  @Test
  void aMaskedCodeIsAStatedGuessAndStillAnswersToItsStoredName() {
    Events events = line("65280x50 65291x10 65280x50").pulses();
    assertThat(events.notes()).singleElement().asString().contains("without the bits of 65280");
    assertThat(events.all().get(0).names()).containsExactly("11", "65291");
  }

  @Test
  void aColumnOfClassesHasEveryStretch() {
    assertThat(line("0x200 1x3 0x100").ofColumn("unknown", "").all()).isEmpty();
    assertThat(line("0x200 1x3 0x100").ofColumn("label", "").all()).hasSize(3);
    assertThat(line("0x200 1x3 0x100").ofColumn("marker", "").all()).hasSize(1);
    assertThat(line("0x200 1x300 0x100").ofColumn("unknown", "").all())
        .containsExactly(new Event("0", 0, 2), new Event("1", 2, 3), new Event("0", 5, 1));
  }
}
