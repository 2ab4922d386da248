package org.topofm.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Seeds;
import org.topofm.learn.Folds;

/**
 * Makes a protocol's splits. Subjects are dealt from the roster, so every pipeline of a study gets
 * the same folds.
 */
public final class Splitter {
  private static final int TRAIN_ONLY = -1;

  private final Protocol protocol;
  private final RowIndex rows;
  private final String source;
  private final int[] internal;
  private final List<Roster.Person> heads;

  private Splitter(Protocol protocol, RowIndex rows, String source) {
    this.protocol = protocol;
    this.rows = rows;
    this.source = source;
    this.internal = rows.internal();
    this.heads = rows.roster().heads();
  }

  /** The splits, each with every class in training. {@code source} names the data in errors. */
  public static List<Split> splits(Protocol protocol, RowIndex rows, long seed, String source) {
    Splitter splitter = new Splitter(protocol, rows, source);
    return IntStream.range(0, protocol.repeats())
        .boxed()
        .flatMap(repeat -> splitter.repeat(repeat, Seeds.of(seed, repeat)).stream())
        .toList();
  }

  private List<Split> repeat(int repeat, long seed) {
    List<Split> splits = new ArrayList<>();
    if (protocol.kind().equals(Protocol.TEST_COHORT)) {
      int[] external =
          IntStream.range(0, rows.size()).filter(row -> rows.person(row).external()).toArray();
      if (external.length == 0) {
        throw new BadInputException(
            source, "the test-cohort protocol has no test cohort", "pass --test-data DATA");
      }
      splits.add(new Split(repeat, 0, internal, external));
    } else {
      int[] fold = assign(seed);
      for (int f :
          Arrays.stream(fold).filter(each -> each != TRAIN_ONLY).distinct().sorted().toArray()) {
        int[] test =
            IntStream.range(0, fold.length)
                .filter(i -> fold[i] == f)
                .map(i -> internal[i])
                .toArray();
        // A subject with recordings in two batches is tested in each, and then trains in neither.
        Set<Integer> tested =
            protocol.bySubject()
                ? Arrays.stream(rows.groups(test)).boxed().collect(Collectors.toSet())
                : Set.of();
        splits.add(
            new Split(
                repeat,
                f,
                IntStream.range(0, fold.length)
                    .filter(i -> fold[i] != f && !tested.contains(rows.person(internal[i]).group()))
                    .map(i -> internal[i])
                    .toArray(),
                test));
      }
    }
    splits.forEach(split -> requireEveryClass(split.train(), "a training set"));
    requireEveryClass(
        splits.stream().flatMapToInt(split -> Arrays.stream(split.test())).toArray(),
        "the test set");
    return splits;
  }

  /** The fold in which each internal row is tested. */
  private int[] assign(long seed) {
    int[] groupLabels = heads.stream().mapToInt(Roster.Person::label).toArray();
    return switch (protocol.kind()) {
      case Protocol.SUBJECT_KFOLD -> byGroup(dealt(groupLabels, "subjects", seed));
      case Protocol.LEAVE_SUBJECT -> byGroup(IntStream.range(0, heads.size()).toArray());
      case Protocol.SUBJECT_HOLDOUT -> byGroup(heldOut(groupLabels, seed));
      case Protocol.SEGMENT_KFOLD -> dealt(rows.labels(internal), "segments", seed);
      case Protocol.SEGMENT_HOLDOUT -> heldOut(rows.labels(internal), seed);
      case Protocol.WITHIN_SUBJECT ->
          heldOut(
              Arrays.stream(internal).map(row -> rows.rows().get(row).person()).toArray(), seed);
      case Protocol.LEAVE_BATCH -> batches();
      default -> byGroup(shuffledBatches(groupLabels, seed));
    };
  }

  private int[] dealt(int[] labels, String units, long seed) {
    if (labels.length < protocol.folds()) {
      throw new BadInputException(
          source,
          labels.length
              + " "
              + units
              + " are fewer than the "
              + protocol.folds()
              + " folds of "
              + protocol.name(),
          "lower folds in a copy of the config ('topofm configs NAME' prints one), or add "
              + units);
    }
    return Folds.deal(labels, protocol.folds(), seed);
  }

  /** Tests a share of each stratum, and leaves at least one unit on each side where it has two. */
  private int[] heldOut(int[] strata, long seed) {
    int[] fold = new int[strata.length];
    Arrays.fill(fold, TRAIN_ONLY);
    (protocol.ordered()
            ? IntStream.range(0, strata.length)
            : Arrays.stream(Seeds.permutation(strata.length, seed)))
        .boxed()
        .collect(Collectors.groupingBy(unit -> strata[unit]))
        .values()
        .forEach(
            units -> {
              long count =
                  Math.min(
                      units.size() - 1, Math.max(1, Math.round(protocol.test() * units.size())));
              units.stream().skip(units.size() - count).forEach(unit -> fold[unit] = 0);
            });
    return fold;
  }

  private int[] batches() {
    List<String> batches = rows.batches();
    if (batches.size() < 2 || batches.contains("")) {
      throw new BadInputException(
          source,
          protocol.name() + " needs a batch for every recording, and two batches or more",
          "name the class folders like ADHD_part1, or give the manifest a batch column");
    }
    return Arrays.stream(internal)
        .map(row -> batches.indexOf(rows.rows().get(row).batch()))
        .toArray();
  }

  /**
   * Deals the groups' batches anew within each class, which keeps every batch's size and balance.
   */
  private int[] shuffledBatches(int[] labels, long seed) {
    int[] real = batches();
    Map<Integer, Integer> batchOf = new HashMap<>();
    for (int i = 0; i < real.length; i++) {
      batchOf.putIfAbsent(rows.person(internal[i]).group(), real[i]);
    }
    int[] from = Folds.shuffled(labels, seed);
    int[] to = Folds.shuffled(labels, Seeds.of(seed, 1));
    int[] dealt = new int[labels.length];
    for (int i = 0; i < dealt.length; i++) {
      dealt[to[i]] = batchOf.getOrDefault(heads.get(from[i]).group(), 0);
    }
    return dealt;
  }

  private int[] byGroup(int[] foldOfHead) {
    Map<Integer, Integer> folds = new HashMap<>();
    for (int i = 0; i < heads.size(); i++) {
      folds.put(heads.get(i).group(), foldOfHead[i]);
    }
    return Arrays.stream(rows.groups(internal))
        .map(group -> requireNonNull(folds.get(group)))
        .toArray();
  }

  private void requireEveryClass(int[] which, String side) {
    List<String> missing = new ArrayList<>(rows.roster().classes());
    Arrays.stream(rows.labels(which))
        .distinct()
        .forEach(label -> missing.remove(rows.roster().classes().get(label)));
    if (!missing.isEmpty()) {
      throw new BadInputException(
          source,
          "under "
              + protocol.name()
              + ", "
              + side
              + " has no usable segment of class "
              + missing.get(0),
          "give every class at least two subjects, in more than one batch, or drop this protocol");
    }
  }
}
