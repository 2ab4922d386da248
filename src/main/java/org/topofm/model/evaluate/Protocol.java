package org.topofm.model.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.model.design.Design;

/**
 * A way to split rows.
 *
 * @param test the share that a hold-out tests on
 * @param ordered whether a hold-out tests on the last part of each class instead of a random one
 * @param leaky whether channels and features are chosen on all data, test rows included, to copy a
 *     paper
 */
public record Protocol(
    ProtocolKind kind, int folds, int repeats, double test, boolean ordered, boolean leaky) {
  /** A kind with its defaults: ten folds, one repeat, a fifth held out. */
  public static Protocol of(ProtocolKind kind) {
    return new Protocol(kind, 10, 1, 0.2, false, false);
  }

  public Protocol withRepeats(int count) {
    return new Protocol(kind, folds, count, test, ordered, leaky);
  }

  public Protocol withFolds(int count) {
    return new Protocol(kind, count, repeats, test, ordered, leaky);
  }

  /** The name in results. A leaky protocol's never contains {@code subject-kfold}. */
  public String name() {
    String name = kind.key() + (ordered ? "-ordered" : "");
    return leaky ? "leaky-" + name.replace("subject-kfold", "kfold-by-subject") : name;
  }

  /** Whether no subject is on both sides of a split. */
  public boolean bySubject() {
    return kind.unit == Level.SUBJECT;
  }

  /** Whether each subject has models of its own. */
  public boolean ownModels() {
    return kind == ProtocolKind.LEAVE_ONE_RUN_OUT;
  }

  /** For each of some rows, a number that it shares with those from which it is never split. */
  public int[] units(Design design, int[] which) {
    return switch (kind.unit) {
      case SUBJECT -> design.groups(which);
      case TRIAL -> design.trials(which);
      case SEGMENT -> IntStream.range(0, which.length).toArray();
    };
  }

  /** Whether nothing that was fitted has seen the test subjects. */
  public boolean unseen() {
    return bySubject() && !leaky;
  }

  /** Whether each fold is a batch, real or drawn at random. */
  public boolean byBatch() {
    return kind == ProtocolKind.LEAVE_ONE_BATCH_OUT || kind == ProtocolKind.RANDOM_BATCHES;
  }

  /** The splits of every repeat, each with every class in training. */
  public List<Split> splits(Design design, long seed) {
    List<Split> splits = new ArrayList<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      int[] foldOf = kind.rule.folds(this, design, Seeds.of(seed, repeat));
      for (int fold : Arrays.stream(foldOf).filter(f -> f >= 0).distinct().sorted().toArray()) {
        int[] tested = Indices.where(foldOf.length, row -> foldOf[row] == fold);
        splits.add(new Split(repeat, fold, training(design, tested), tested));
      }
      requireEveryClass(
          design, Indices.where(foldOf.length, row -> foldOf[row] >= 0), "the test set");
    }
    return splits;
  }

  /** A subject with recordings in two batches is tested in each, and then trains in neither. */
  private int[] training(Design design, int[] tested) {
    BitSet held = new BitSet();
    Arrays.stream(bySubject() ? design.groups(tested) : tested).forEach(held::set);
    int[] train =
        Arrays.stream(design.internal())
            .filter(row -> !held.get(bySubject() ? design.member(row).group() : row))
            .filter(
                row ->
                    !ownModels()
                        || design.member(row).subject().equals(design.member(tested[0]).subject()))
            .toArray();
    requireEveryClass(design, train, "a training set");
    return train;
  }

  private void requireEveryClass(Design design, int[] which, String side) {
    List<String> classes = design.classes();
    List<String> missing = new ArrayList<>(classes);
    Arrays.stream(design.labels(which)).distinct().forEach(k -> missing.remove(classes.get(k)));
    if (!missing.isEmpty()) {
      throw new BadInputException(
          design.source(),
          "under " + name() + ", " + side + " has no usable segment of class " + missing.get(0),
          "give every class at least two subjects, in more than one batch, or drop this protocol");
    }
  }
}
