package org.topofm.input.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.recording.ReadOptions;
import org.topofm.input.recording.Recording;
import org.topofm.support.Edf;
import org.topofm.support.Writers;
import us.hebi.matlab.mat.format.Mat5;

/** One small recording, and its files in every format. */
public final class SampleFiles {
  public static final List<String> NAMES = List.of("Fp1", "Cz", "O2");

  public static final double[][] VALUES =
      Arrays.copyOf(new SyntheticCohort(1, 6, 0, 0, 1).signals(0), 3);

  public static final ReadOptions GIVEN = ReadOptions.NONE.with(128, NAMES);

  private SampleFiles() {}

  public static double[][] values(Recording recording) {
    return recording
        .samples()
        .read(
            recording.header().indices(recording.header().used()), 0, recording.header().samples());
  }

  /** One recording in every format and layout. */
  public static List<Path> everyFormat(Path folder) throws IOException {
    List<Path> files =
        new ArrayList<>(
            List.of(
                Edf.of(NAMES, VALUES, 128)
                    .discontinuous(record -> record)
                    .write(folder.resolve("a.edf")),
                Edf.of(NAMES, VALUES, 128).bdf().write(folder.resolve("b.bdf")),
                Writers.mat(folder.resolve("c.mat"), Map.of("x", Writers.matrix(VALUES))),
                Writers.mat(
                    folder.resolve("d.mat"),
                    Map.of(
                        "x",
                        Writers.matrix(Writers.transposed(VALUES)),
                        "events",
                        Mat5.newMatrix(4, 2))),
                Writers.eeglab(folder.resolve("e.set"), NAMES, VALUES, 128, 1, false, true),
                Writers.eeglab(folder.resolve("f.set"), NAMES, VALUES, 128, 1, true, false),
                Writers.npy(folder.resolve("g.npy"), VALUES, false, LITTLE_ENDIAN),
                Writers.npy(
                    folder.resolve("h.npy"),
                    Writers.transposed(VALUES),
                    true,
                    ByteOrder.BIG_ENDIAN),
                Writers.npy(folder.resolve("i.npy"), VALUES, true, LITTLE_ENDIAN),
                Writers.text(
                    folder.resolve("j.csv"), "Fp1,Cz,O2\n" + Writers.lines(VALUES, ",", false)),
                Writers.text(folder.resolve("k.txt"), Writers.lines(VALUES, "\t", true)),
                Edf.of(NAMES, VALUES, 128).write(folder.resolve("misnamed.csv"))));
    for (String format : List.of("INT_16", "INT_32", "IEEE_FLOAT_32", "ASCII")) {
      for (boolean multiplexed : List.of(true, false)) {
        files.add(
            Writers.brainVision(
                folder.resolve(format + multiplexed + ".vhdr"),
                NAMES,
                VALUES,
                128,
                format,
                multiplexed,
                multiplexed ? UTF_8 : ISO_8859_1));
      }
    }
    return files;
  }
}
