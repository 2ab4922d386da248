package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Remarks;
import org.topofm.input.recording.Event;
import org.topofm.input.recording.Events;
import org.topofm.input.recording.ReadOptions;
import org.topofm.support.Edf;
import org.topofm.support.Shared;
import org.topofm.support.Writers;

class EventsTest {
  @TempDir Path folder;

  private static Events events(Path file) {
    return RecordingReader.read(file, ReadOptions.NONE).events().get();
  }

  private static Edf plain() {
    return new Edf(10, 1).signal("Cz", "uV", 500, 100, Math::sin);
  }

  @Test
  void annotationsAreEventsUnlessTheyAreBad() {
    assertThat(events(plain().marking("cue", 2, 3).write(folder.resolve("a.edf"))).all())
        .containsExactly(new Event("cue", 2, 3));
    assertThat(events(plain().marking("BAD_blink", 2, 3).write(folder.resolve("b.edf"))).all())
        .isEmpty();
  }

  /**
   * BioSemi keeps the amplifier's state in the high byte, and gives the channel a range of its own.
   */
  @Test
  void statusGivesItsLowBitsAndASlowerTriggerItsOwnTimes() {
    double gain = 262_144.0 / ((1 << 23) - 1);
    Path bdf =
        plain()
            .bdf()
            .signal(
                "Status",
                "Boolean",
                262_144,
                100,
                t -> gain * (0x180000 + (t / 50 == 3 ? 2 : t / 50 == 4 ? 7 : 0)))
            .write(folder.resolve("a.bdf"));
    assertThat(events(bdf).all()).containsExactly(new Event("2", 1.5, 0.5), new Event("7", 2, 0.5));
    Path slow =
        plain().signal("TRIGGER", "", 255, 10, t -> t == 42 ? 9 : 0).write(folder.resolve("b.edf"));
    assertThat(events(slow).all()).containsExactly(new Event("9", 4.2, 0.1));
    assertThat(
            events(
                    plain()
                        .signal("Stim", "", 255, 100, t -> 100 * Math.sin(t))
                        .write(folder.resolve("c.edf")))
                .all())
        .as("a measured signal")
        .isEmpty();
  }

  @Test
  void markerColumnsMayHoldNumbersOrWordsOrStandOnARowOfTheirOwn() {
    Path file =
        Writers.text(
            folder.resolve("a.csv"),
            """
            time (sec),Cz,Pz,Marker
            0.0,1,2,0
            0.1,2,1,1.0
            0.2,1,2,1.0
            0.3,2,1,
            0.4,1,2,go left
            0.45,,,stop
            0.5,2,1,
            """);
    assertThat(events(file).all())
        .containsExactly(
            new Event("1", 0.1, 0.2), new Event("go left", 0.4, 0.1), new Event("stop", 0.5, 0.1));
  }

  @Test
  void hypnogramGoesToItsOwnRecordingAlone() {
    Path first = plain().write(folder.resolve("SC4001E0-PSG.edf"));
    Path second = plain().write(folder.resolve("SC4002E0-PSG.edf"));
    new Edf(1, 1).marking("Sleep stage W", 0, 30).write(folder.resolve("SC4001EC-Hypnogram.edf"));
    assertThat(events(first).all()).containsExactly(new Event("Sleep stage W", 0, 30));
    assertThat(events(first).notes()).noneMatch(Remarks::warns);
    assertThat(events(second).all()).isEmpty();
  }

  @Test
  void hypnogramThatStartsLaterIsMovedWithAWarning() throws IOException {
    Path recording = plain().write(folder.resolve("n1.edf"));
    Path scored = new Edf(1, 1).marking("REM", 1, 5).write(folder.resolve("n1_scoring.edf"));
    Writers.bytes(
        scored,
        Files.readString(scored, ISO_8859_1).replace("10.00.00", "10.00.03").getBytes(ISO_8859_1));
    assertThat(events(recording).all()).containsExactly(new Event("REM", 4, 5));
    assertThat(events(recording).notes()).singleElement().matches(Remarks::warns);
  }

  /** The counts and first onsets are those that MNE-Python reads. */
  @Test
  void realFilesGiveMnesEvents() throws IOException {
    Function<String, List<Event>> of = name -> events(Shared.path("formats/" + name)).all();
    assertThat(of.apply("brainvision/test.vhdr"))
        .hasSize(13)
        .startsWith(new Event("Stimulus/S253", 0.486, 0), new Event("Stimulus/S255", 0.496, 0.001));
    assertThat(of.apply("edf/test.bdf"))
        .singleElement()
        .extracting(Event::name, Event::onset)
        .containsExactly("128", 589 / 2048.0);
    assertThat(of.apply("edf/subsecond_starttime.edf").get(0).onset())
        .isCloseTo(1.9512, within(1e-4));
    for (String name : List.of("eeglab/test_raw.set", "eeglab/test_raw_h5.set")) {
      assertThat(of.apply(name)).hasSize(154);
      assertThat(of.apply(name).get(2).name()).isEqualTo("rt");
      assertThat(of.apply(name).get(2).onset()).isCloseTo(2.0824, within(1e-4));
    }
    assertThat(EdfFormat.annotationsOf(Shared.path("formats/edf/SC4001EC-Hypnogram.edf")))
        .hasSize(154)
        .startsWith(new Event("Sleep stage W", 0, 30630));
  }

  @Test
  void fifHasEventsInItsChannelItsEpochsAndTheFileBesideIt() throws IOException {
    FifFormatTest.copy(folder, "cued-eve.fif");
    assertThat(events(FifFormatTest.copy(folder, "cued_raw.fif")).all())
        .as("the file's events of a name replace the channel's")
        .containsExactly(new Event("7", 2, 1 / 64.0), new Event("5", 3, 0));
    // Each epoch has 49 samples, of which 16 lie before its event.
    assertThat(events(FifFormatTest.copy(folder, "cued-epo.fif")).all())
        .extracting(Event::cells, Event::duration)
        .containsExactly(
            tuple(List.of("left", "2"), 33 / 64.0),
            tuple(List.of("right", "3"), 33 / 64.0),
            tuple(List.of("left", "4"), 33 / 64.0));
    assertThat(events(FifFormatTest.copy(folder, "marked_raw.fif")).all())
        .containsExactly(new Event("tone", 3, 1));
  }
}
