package org.topofm.bench;

import java.nio.file.Path;
import java.util.List;
import org.topofm.core.Text;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.support.Numpy;
import org.topofm.support.Writers;

/** The Python package's embeddings of 1,000 trials, beside the command line's. */
final class PythonBench {
  private static final int TRIALS = 1000;

  private PythonBench() {}

  static void run(Bench bench) {
    double[][] signal = new SyntheticCohort(1, 2 * TRIALS, 1, 0, 0).signals(0);
    Path trials =
        Writers.bytes(
            bench.folder().resolve("trials.npy"),
            Numpy.array(
                new int[] {TRIALS, signal.length, 256},
                false,
                at -> signal[at[1]][256 * at[0] + at[2]]));
    String names = String.join(",", Electrodes.CLINICAL_19);
    double command =
        bench
            .topofm(
                "embed",
                trials,
                "--rate 128 --channels",
                names,
                "--set time --band none --scaling z --colours grey --size 32 --stage 2 --cache none"
                    + " --weights",
                bench.weights(),
                "--out",
                bench.folder().resolve("trials-out.npy"))
            .seconds();
    Bench.report(
        "1,000 trials, from a cold start: Python / the command line",
        "s",
        bench.python("python_transform.py", trials, names, bench.weights()).seconds(),
        command);
    String said =
        bench
            .python("python_transform.py", trials, names, bench.weights(), "warm")
            .output()
            .strip();
    List<Double> warm =
        Text.split(said.substring(said.lastIndexOf('\n') + 1), " ").stream()
            .map(Double::valueOf)
            .toList();
    Bench.report("1,000 trials, warm: Python / the command line", "s", warm.get(1), command);
    Bench.report(
        "one warm trial / its share of 1,000",
        "ms",
        1000 * warm.get(0),
        1000 * warm.get(1) / TRIALS);
  }
}
