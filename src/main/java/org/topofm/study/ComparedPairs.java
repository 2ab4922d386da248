package org.topofm.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.topofm.config.Config;
import org.topofm.evaluate.Trial;
import org.topofm.evaluate.TrialPredictions;
import org.topofm.learn.Classifier;
import org.topofm.pipeline.Pipeline;

/** Finds the outcomes that a study compares. */
final class ComparedPairs {
  private ComparedPairs() {}

  /**
   * Each deep pipeline with its handcrafted twin, and the config's own pairs, wherever they share a
   * protocol.
   */
  static List<List<TrialPredictions>> of(Config config, List<TrialPredictions> outcomes) {
    Set<List<String>> named = new HashSet<>(config.pairs());
    config.pipelines().stream()
        .map(Pipeline::name)
        .filter(name -> name.startsWith("deep-"))
        .forEach(name -> named.add(List.of(name, name.replaceFirst("deep-", "handcrafted-"))));
    List<List<TrialPredictions>> pairs = new ArrayList<>();
    for (TrialPredictions first : outcomes) {
      for (TrialPredictions second : outcomes) {
        Trial a = first.trial();
        Trial b = second.trial();
        if (a.protocol().equals(b.protocol())
            && named.contains(List.of(a.pipeline(), b.pipeline()))
            && match(
                config.pipeline(a.pipeline()),
                a.classifier(),
                config.pipeline(b.pipeline()),
                b.classifier())) {
          pairs.add(List.of(first, second));
        }
      }
    }
    return pairs;
  }

  /** Classifiers of one name are paired. Pipelines that share none pair their first. */
  private static boolean match(Pipeline first, String a, Pipeline second, String b) {
    List<String> own = first.classifiers().stream().map(Classifier::name).toList();
    List<String> other = second.classifiers().stream().map(Classifier::name).toList();
    return Collections.disjoint(own, other)
        ? a.equals(own.get(0)) && b.equals(other.get(0))
        : a.equals(b);
  }
}
