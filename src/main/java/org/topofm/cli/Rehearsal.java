package org.topofm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.io.Unpacked;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;

/**
 * Runs the short commands on tiny files. A launcher has Java archive the classes that this loads,
 * and every later command then starts from that archive.
 */
public final class Rehearsal {
  private static final int RATE = (int) SyntheticCohort.RATE;
  private static final int SECONDS = 5;

  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException {
    Main.setProperties();
    Path folder = Unpacked.folder();
    SyntheticCohort cohort = new SyntheticCohort(2, SECONDS, 0, 0, 0);
    cohort.write(folder.resolve("cohort"));
    String texts = folder.resolve("cohort").toString();
    String edf = Files.write(folder.resolve("one.edf"), edf(cohort.signals(0))).toString();
    String out = folder.resolve("out.csv").toString();
    String cache = folder.resolve("cache").toString();
    PrintWriter nowhere = new PrintWriter(new StringWriter());
    System.exit(
        Stream.of(
                List.of("inspect", edf),
                List.of("inspect", texts),
                List.of(
                    "features",
                    edf,
                    "--set",
                    "time,nonlinear,covariance",
                    "--cache",
                    cache,
                    "--out",
                    out),
                List.of(
                    "maps",
                    texts,
                    "--set",
                    "activity",
                    "--size",
                    "8",
                    "--cache",
                    cache,
                    "--out",
                    folder.resolve("maps").toString()),
                List.of("--help"))
            .mapToInt(command -> Main.run(nowhere, nowhere, command.toArray(String[]::new)))
            .max()
            .orElseThrow());
  }

  /** An EDF file of the clinical channels, with one record. */
  private static byte[] edf(double[][] signals) {
    List<String> names = Electrodes.CLINICAL_19;
    StringBuilder header =
        new StringBuilder(
            Text.format(
                "%-168s01.01.2000.00.00%-52d%-8d%-8d%-4d",
                "0", 256 * (names.size() + 1), 1, SECONDS, names.size()));
    names.forEach(name -> header.append(Text.format("%-16s", name)));
    Stream.of(
            " ".repeat(80),
            "uV      ",
            "-32767  ",
            "32767   ",
            "-32767  ",
            "32767   ",
            " ".repeat(80),
            Text.format("%-8d", RATE * SECONDS),
            " ".repeat(32))
        .forEach(field -> header.append(field.repeat(names.size())));
    byte[] file = new byte[header.length() + 2 * names.size() * RATE * SECONDS];
    ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(header.toString().getBytes(UTF_8));
    Stream.of(signals)
        .flatMapToDouble(Arrays::stream)
        .forEach(value -> bytes.putShort((short) value));
    return file;
  }
}
