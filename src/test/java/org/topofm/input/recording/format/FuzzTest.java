package org.topofm.input.recording.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.input.cohort.source.CohortOptions;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.FileChoice;
import org.topofm.input.cohort.source.LabelSource;
import org.topofm.input.cohort.source.Namesakes;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.table.PositionFile;
import org.topofm.network.weights.Catalogue;
import org.topofm.network.weights.TorchWriter;
import org.topofm.network.weights.WeightFiles;
import org.topofm.result.report.Inspection;
import org.topofm.support.Archives;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Writers;

/** Cuts and mutates files of every parser, in a process with a 512 MB heap. */
class FuzzTest {
  @Test
  void damagedFilesEndInRefusalOrValidRead(@TempDir Path folder) throws Exception {
    Process process =
        Cli.process("-Xmx512m", FuzzTest.class, folder)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    boolean ended = process.waitFor(5, TimeUnit.MINUTES);
    process.destroyForcibly();
    assertThat(ended).as("the fuzz run ends").isTrue();
    assertThat(Files.readString(folder.resolve("log")))
        .doesNotContain("FAULT")
        .containsPattern("refused [1-9]\\d{2,}, read [1-9]\\d{2,}");
  }

  public static void main(String[] arguments) throws Exception {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "off");
    Path folder = Path.of(arguments[0]);
    List<Path> recordings = new ArrayList<>(SampleFiles.everyFormat(folder));
    recordings.add(
        Writers.bytes(
            folder.resolve("v73.mat"),
            FuzzTest.class.getResourceAsStream("struct-v73.mat").readAllBytes()));
    recordings.add(
        Writers.text(
            folder.resolve("manifest.csv"),
            "path,subject,label,rate\na.edf,1,x,\nj.csv,2,y,128\n"));
    recordings.add(
        Writers.text(
            folder.resolve("long.csv"),
            "time,Fz,Cz,id\n"
                + IntStream.range(0, 60)
                    .mapToObj(t -> t / 100.0 + "," + t % 7 + ",1," + t / 30 + "\n")
                    .collect(Collectors.joining())));
    DeviceFiles.all(folder).forEach(sample -> recordings.add(sample.file()));
    for (String name : FifFormatTest.FILES) {
      recordings.add(FifFormatTest.copy(folder, name));
    }
    TrialFiles.of(1).everyFormat(folder).stream()
        .filter(
            file ->
                !String.valueOf(file.getParent().getFileName())
                    .matches("table|edf|bdf|csv|eve|exported"))
        .forEach(recordings::add);
    byte[] edf = Files.readAllBytes(recordings.get(0));
    recordings.add(ToolboxFilesTest.fieldTrip(folder));
    recordings.add(
        Edf.of(SampleFiles.NAMES, SampleFiles.VALUES, 128)
            .marking("BAD", 1, 1)
            .write(folder.resolve("marked.edf")));
    recordings.add(Archives.gzip(folder.resolve("packed.edf.gz"), edf));
    recordings.add(Archives.zip(folder.resolve("packed.zip"), Map.of("x/a.edf", edf)));
    recordings.add(
        Archives.xlsx(folder.resolve("manifest.xlsx"), "path,subject,label", "a.edf,1,x"));
    int[] counts = new int[2];
    for (Path file : PositionFileTest.everyFormat(folder)) {
      fuzz(file, 60, counts, () -> PositionFile.placement(file, ""));
    }
    Path people = Writers.text(folder.resolve("people.csv"), "subject,label,age\na,x,7\nb,y,8\n");
    fuzz(
        people,
        120,
        counts,
        () ->
            CohortReader.list(
                recordings.get(0),
                new CohortOptions(
                    ReadOptions.NONE,
                    FileChoice.ALL,
                    new LabelSource(people, "", "", "", "", Map.of(), false),
                    "",
                    Namesakes.UNKNOWN)));
    Path night =
        Edf.of(SampleFiles.NAMES, SampleFiles.VALUES, 128).write(folder.resolve("night/a.edf"));
    fuzz(
        Writers.text(
            folder.resolve("night/a_hypno.csv"), "epoch,stage\n1,W\n2,N1\n3,N2\n4,2\n5,R\n6,R\n"),
        200,
        counts,
        () -> RecordingReader.read(night, ReadOptions.NONE).events().get());
    for (Path file : recordings) {
      fuzz(
          file,
          32,
          counts,
          () ->
              Inspection.of(
                  CohortReader.read(
                          file,
                          new CohortOptions(
                              ReadOptions.NONE.with(128, List.of()),
                              FileChoice.ALL,
                              LabelSource.NONE,
                              "",
                              Namesakes.UNKNOWN),
                          new Workers(1))
                      .checked(false),
                  new Workers(1)));
    }
    for (Path file : TorchWriter.everyFormat(folder)) {
      fuzz(
          file,
          25,
          counts,
          () ->
              WeightFiles.read(file, "", null, Catalogue.builtIn(), Listener.LOG).resNet("a test"));
    }
    System.out.println("refused " + counts[0] + ", read " + counts[1]);
  }

  private static void fuzz(Path file, int rounds, int[] counts, Runnable read) throws IOException {
    byte[] original = Files.readAllBytes(file);
    Random random = new Random(file.getFileName().toString().hashCode());
    byte[] telling = "0199-+.,;e \"\n\0\177\377".getBytes(ISO_8859_1);
    for (int round = 0; round < rounds; round++) {
      byte[] bytes =
          Arrays.copyOf(
              original,
              round % 4 == 0
                  ? random.nextInt(
                      round % 8 == 0 ? original.length : Math.min(original.length, 1500))
                  : original.length);
      // Most changes fall on the first bytes, where the headers are.
      for (int change = 0; round % 4 != 0 && change <= round % 5; change++) {
        bytes[random.nextInt(Math.min(bytes.length, 1 << (7 + random.nextInt(7))))] =
            random.nextBoolean()
                ? telling[random.nextInt(telling.length)]
                : (byte) random.nextInt();
      }
      Files.write(file, bytes);
      try {
        read.run();
        counts[1]++;
      } catch (BadInputException e) {
        counts[0]++;
      } catch (RuntimeException | Error e) {
        System.out.println(
            "FAULT "
                + file.getFileName()
                + " round "
                + round
                + ": "
                + e
                + " at "
                + Arrays.stream(e.getStackTrace()).limit(6).toList());
      }
    }
    Files.write(file, original);
  }
}
