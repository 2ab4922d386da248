package org.topofm.bench;

import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Text;
import org.topofm.feature.profile.HeldOutSignals;
import org.topofm.feature.signal.Filter;
import org.topofm.support.Noise;

/**
 * How often other people of a real cohort are called unlike its training data, as they are and once
 * changed.
 */
final class LikenessBench {
  private LikenessBench() {}

  static void run(Bench bench) {
    HeldOutSignals signals = new HeldOutSignals(bench.data());
    print("unchanged", signals.warned((header, x) -> x, ""));
    print(
        "a thousandth",
        signals.warned(
            (header, x) -> Noise.mapped(x, channel -> MathArrays.scale(1e-3, channel)), "unit"));
    print(
        "cut at 30 Hz",
        signals.warned(
            (header, x) -> Noise.mapped(x, Filter.butterworth(4, 0, 30, header.rate())::zeroPhase),
            "narrower"));
    print(
        "average reference",
        signals.warned((header, x) -> Noise.averageReferenced(x), "reference"));
    print(
        "Cz reference",
        signals.warned(
            (header, x) ->
                Noise.mapped(
                    x, channel -> MathArrays.ebeSubtract(channel, x[header.used().indexOf("Cz")])),
            "reference"));
  }

  private static void print(String change, List<Double> shares) {
    System.out.println(
        Text.format(
            "%s: warned of alone %.1f%%, among six %.1f%%",
            change, 100 * shares.get(0), 100 * shares.get(1)));
  }
}
