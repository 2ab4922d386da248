package org.topofm.bench;

import java.util.List;
import java.util.Map;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Result;
import org.topofm.model.evaluate.Simulation;
import org.topofm.model.evaluate.TrialSimulation;
import org.topofm.model.learn.classifier.ClassifierType;

/** How often the statistics make a claim on noise, and cover the truth under an effect. */
final class ClaimsBench {
  private static final int COHORTS = 200;

  private ClaimsBench() {}

  static void run(Bench bench) {
    Workers workers = new Workers(bench.cores());
    for (double effect : new double[] {0, 2.2}) {
      for (Protocol protocol : Simulation.PROTOCOLS) {
        Simulation simulation = new Simulation(protocol, effect, ClassifierType.SVM);
        print("fixed", effect, protocol, simulation.run(COHORTS, 7, workers));
        print("random", effect, protocol, simulation.runOnRandomDesigns(COHORTS, 7, workers));
      }
      Protocol batches = Protocol.of(ProtocolKind.LEAVE_ONE_BATCH_OUT);
      print(
          "random",
          effect,
          batches,
          new Simulation(batches, effect, ClassifierType.SVM)
              .runOnRandomDesigns(COHORTS, 7, workers));
    }
    TrialSimulation.nulls(2 * COHORTS).forEach(ClaimsBench::printTrials);
  }

  private static void printTrials(String protocol, List<Result> results) {
    for (Metric metric : List.of(Metric.AUC, Metric.BALANCED_ACCURACY)) {
      System.out.println(
          Text.format(
              "null trials, %s, %s: above chance %.1f%%",
              protocol, metric.key(), 100 * TrialSimulation.aboveChance(results, metric)));
    }
  }

  private static void print(
      String designs, double effect, Protocol protocol, Map<Metric, Simulation.Rates> all) {
    all.forEach(
        (metric, rates) ->
            System.out.println(
                Text.format(
                    "%s designs, effect %.1f, %s x %d, %s: mean %+.3f from chance, pairs differ"
                        + " %.1f%%, above chance %.1f%%, covered %.1f%%",
                    designs,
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
