package org.topofm.bench;

import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.Simulation;
import org.topofm.learn.classifier.ClassifierType;

/** How often the statistics make a claim on noise, and cover the truth under an effect. */
final class ClaimsBench {
  private ClaimsBench() {}

  static void run(Bench bench) {
    for (double effect : new double[] {0, 2.2}) {
      for (Protocol protocol : Simulation.PROTOCOLS) {
        Simulation simulation = new Simulation(protocol, effect, ClassifierType.SVM);
        simulation
            .run(200, 7, new Workers(bench.cores()))
            .forEach(
                (metric, rates) ->
                    System.out.println(
                        Text.format(
                            "effect %.1f, %s x %d, %s: mean %.3f, pairs differ %.1f%%, above chance"
                                + " %.1f%%, covered %.1f%%",
                            effect,
                            protocol.name(),
                            protocol.repeats(),
                            metric.key(),
                            rates.mean(),
                            100 * rates.differ(),
                            100 * rates.aboveChance(),
                            100 * rates.covered())));
      }
    }
  }
}
