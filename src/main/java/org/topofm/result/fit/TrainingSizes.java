package org.topofm.result.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Listener;
import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.math.Seeds;
import org.topofm.model.design.Design;
import org.topofm.model.design.Member;
import org.topofm.model.evaluate.Intervals;
import org.topofm.model.evaluate.Predictions;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Result;
import org.topofm.model.evaluate.Split;

/**
 * A learning curve: a pipeline is fitted again on fewer of each fold's training subjects, and
 * tested on the same folds. The subjects are drawn within their classes, a smaller set lies within
 * each larger one, and every pipeline gets the same.
 *
 * @param whole the study's design, before any pipeline has lost a row
 */
public record TrainingSizes(Design whole, Protocol protocol, long seed) {
  /** A result, and the number of subjects that its folds trained on. */
  public record Point(int subjects, Result result) {}

  /** The sizes that every fold can give. It refuses one that leaves out a class. */
  public List<Integer> possible(List<Integer> sizes, Listener listener) {
    if (!protocol.bySubject()) {
      throw new BadInputException(
          "learning-curve",
          "the headline's protocol " + protocol.name() + " holds no subjects out",
          "add subject-kfold, or remove learning-curve");
    }
    List<Split> splits = protocol.splits(whole, seed);
    long most =
        splits.stream().mapToLong(split -> subjects(whole, split.train())).min().orElseThrow();
    List<Integer> kept = new ArrayList<>();
    for (int size : sizes) {
      if (size > most) {
        listener.warn(
            Text.format(
                "The learning curve has no point at %d subjects, as a fold trains on %d.",
                size, most));
      } else if (splits.stream()
          .anyMatch(
              split ->
                  whole.classesAmong(fewer(whole, split, size).train()).cardinality()
                      < whole.classes().size())) {
        throw new BadInputException(
            "learning-curve", size + " subjects do not hold every class", "ask for more");
      } else {
        kept.add(size);
      }
    }
    return kept;
  }

  /**
   * The points of a pipeline of one classifier, and last that of {@code full}, which the study has
   * scored.
   */
  public List<Point> points(
      CrossValidation validation, List<Integer> sizes, Predictions full, Progress progress) {
    Design design = validation.table().design();
    List<Split> splits = protocol.splits(design, seed);
    Map<Integer, Predictions> bySize = new TreeMap<>();
    bySize.put(
        (int)
            Math.round(
                splits.stream()
                    .mapToLong(split -> subjects(design, split.train()))
                    .average()
                    .orElseThrow()),
        full);
    for (int size : sizes) {
      bySize.computeIfAbsent(
          size,
          absent ->
              validation
                  .run(
                      same -> splits.stream().map(split -> fewer(design, split, size)).toList(),
                      CrossValidation.Observer.NONE)
                  .get(0));
      progress.advance(1);
    }
    return bySize.entrySet().stream()
        .map(
            each ->
                new Point(
                    each.getKey(), Intervals.of(each.getValue(), full.evaluation().level(), seed)))
        .toList();
  }

  /** The same fold with this many of its training subjects, or as near as its groups allow. */
  public Split fewer(Design design, Split split, int size) {
    Set<Integer> training =
        Arrays.stream(design.groups(split.train())).boxed().collect(Collectors.toSet());
    Map<Integer, List<Member>> members = Groups.inOrder(whole.members(), Member::group);
    Set<Integer> kept = new HashSet<>();
    long count = 0;
    for (int group : order(training, split.seed(seed))) {
      long people =
          requireNonNull(members.get(group)).stream().map(Member::subject).distinct().count();
      if (training.contains(group) && count + people <= size) {
        kept.add(group);
        count += people;
      }
    }
    return new Split(
        split.repeat(),
        split.fold(),
        Arrays.stream(split.train())
            .filter(row -> kept.contains(design.member(row).group()))
            .toArray(),
        split.test());
  }

  /** Some groups in random order: two of each class first, and then the classes in proportion. */
  private List<Integer> order(Set<Integer> training, long draw) {
    List<Integer> all = List.copyOf(whole.classesOf().keySet());
    List<Integer> shuffled =
        Arrays.stream(Seeds.permutation(all.size(), draw))
            .mapToObj(all::get)
            .filter(training::contains)
            .toList();
    Map<Integer, Double> place = new HashMap<>();
    for (List<Integer> alike : Groups.inOrder(shuffled, whole::classesOf).values()) {
      for (int i = 0; i < alike.size(); i++) {
        place.put(alike.get(i), i < 2 ? i - 2 : (i + 0.5) / alike.size());
      }
    }
    return shuffled.stream()
        .sorted(Comparator.comparingDouble(group -> requireNonNull(place.get(group))))
        .toList();
  }

  private static long subjects(Design design, int[] rows) {
    return Arrays.stream(rows).mapToObj(row -> design.member(row).subject()).distinct().count();
  }
}
