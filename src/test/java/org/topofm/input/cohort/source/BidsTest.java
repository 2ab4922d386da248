package org.topofm.input.cohort.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.io.Json;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.montage.Position;
import org.topofm.input.recording.Header;
import org.topofm.input.recording.Span;
import org.topofm.study.config.ReadRequest;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Writers;

class BidsTest {
  private static final String FIRST = "sub-hc1/eeg/sub-hc1_task-rest_";

  @TempDir Path folder;

  @BeforeEach
  void writeDataset() {
    Stream.of("hc1", "hc2", "pd1", "pd2")
        .forEach(
            who ->
                CohortFiles.edfs(
                    folder, Text.format("sub-%s/eeg/sub-%1$s_task-rest_eeg.edf", who)));
    write(
        "participants.tsv",
        "participant_id,group",
        "sub-hc1,control",
        "sub-hc2,NaN",
        "sub-pd1,case",
        "sub-pd2,NA");
  }

  private void write(String name, String... rows) {
    Writers.text(folder.resolve(name), String.join("\n", rows).replace(',', '\t'));
  }

  private Cohort read() {
    return CohortReader.read(folder, ReadRequest.NONE.options(), new Workers(1));
  }

  private Header first() {
    return read().entries().get(0).header();
  }

  @Test
  void missingClassesAndEmptySidecarsAreWarnings() {
    write(FIRST + "channels.tsv");
    Cli result = Cli.ok("inspect --json", folder);
    assertThat(CohortFiles.people(result)).containsExactly("sub-hc1 control", "sub-pd1 case");
    assertThat(result.err())
        .contains("warning: sub-hc2 has no group", "channels.tsv, which is empty");
  }

  @Test
  void twoClassesForOneParticipantAreRefused() {
    write(
        "participants.tsv", "participant_id,group", "sub-hc1,control", "sub-pd1,case", "hc1,case");
    Cli.run("inspect", folder).refused("sub-hc1", "line 2", "line 4");
  }

  @Test
  void channelsTsvNamesNumberedChannels() {
    Edf.of(List.of("EEG001", "EEG002", "EEG003"), CohortFiles.values(1), 128)
        .write(folder.resolve(FIRST + "eeg.edf"));
    write(
        FIRST + "channels.tsv", "name,type,status", "Fz,EEG,good", "C3,EEG,bad", "Heart,ECG,good");
    assertThat(first().used()).containsExactly("Fz");
    assertThat(read().notes()).anyMatch(note -> note.matches("Warning: .*names of channels.tsv.*"));
  }

  @Test
  void channelsTsvInAnotherOrderRenamesNothing() {
    write(FIRST + "channels.tsv", "name,type", "Pz,EEG", "Fz,EEG", "Heart,ECG");
    assertThat(first().used()).isEqualTo(CohortFiles.NAMES);
    assertThat(read().notes()).anyMatch(note -> note.contains("lacks (Heart)"));
  }

  @Test
  void badEventsSpoilTheirStretch() {
    write(FIRST + "events.tsv", "onset,duration,trial_type", "0.5,n/a,badge", "1.5,2,BAD_muscle");
    assertThat(first().bad()).containsExactly(new Span(192, 448));
  }

  @Test
  void theCoordinateSystemTurnsANumberedCap() {
    Edf.of(List.of("E1", "E2", "E3"), CohortFiles.values(1), 128)
        .write(folder.resolve(FIRST + "eeg.edf"));
    write(FIRST + "electrodes.tsv", "name,x,y,z", "E1,3,2,1");
    assertThat(read().notes()).anyMatch(note -> note.matches("Warning: .*where the nose is.*"));
    Map.of("as in EEGLAB", -2, "ALS orientation", -2, "ARS", 2)
        .forEach(
            (description, right) -> {
              Writers.text(
                  folder.resolve(FIRST + "coordsystem.json"),
                  Json.compact(
                      Map.of(
                          "EEGCoordinateSystem",
                          "Other",
                          "EEGCoordinateSystemDescription",
                          description)));
              assertThat(first().positions()).containsEntry("E1", new Position(right, 3, 1));
              assertThat(read().notes()).noneMatch(note -> note.contains("nose"));
            });
  }

  @Test
  void pointerFilesAreNotDownloaded() {
    write(FIRST + "eeg.edf", "/annex/objects/MD5E-s5632--0.edf");
    Cli.run("inspect", folder).refused("sub-hc1", "not downloaded", "datalad get");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "a link needs rights that a test may lack")
  void linksToNowhereAreNotDownloaded() throws IOException {
    Files.delete(folder.resolve(FIRST + "eeg.edf"));
    Files.createSymbolicLink(
        folder.resolve(FIRST + "eeg.edf"), Path.of("../../.git/annex/objects/x"));
    Cli.run("inspect", folder).refused("sub-hc1", "not downloaded");
  }

  @Test
  void onlyHintsThatGiveUsableClassesAreMade() {
    write("participants.tsv", "participant_id", "sub-hc1");
    write(FIRST + "events.tsv", "onset,duration", "1,0");
    assertThat(LabelHints.of(new CohortReader(folder, ReadRequest.NONE.options()), read()))
        .containsExactly(List.of("--label-pattern", "^sub-([A-Za-z]+)"));
  }
}
