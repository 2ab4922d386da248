package org.topofm.model.evaluate;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.topofm.core.BadInputException;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Seeds;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Design;
import org.topofm.model.learn.Folds;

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

  /** Whether it tests the separate cohort. */
  public boolean external() {
    return kind == ProtocolKind.TEST_COHORT;
  }

  /** Whether each subject has models of its own. */
  public boolean ownModels() {
    return kind == ProtocolKind.LEAVE_ONE_RUN_OUT;
  }

  /**
   * What it never splits, in a study of some level. A resting recording is split by segments, as
   * the papers do.
   */
  public Level held(Level level) {
    return kind.unit == Level.TRIAL && level == Level.SUBJECT ? Level.SEGMENT : kind.unit;
  }

  /** For each of some rows, a number that it shares with those from which it is never split. */
  public int[] units(Design design, int[] which) {
    return design.units(held(design.level()), which);
  }

  /**
   * Whether the classes of trials are set against each other within each subject, and not between
   * subjects. Subjects of one class then have no score. On unseen subjects that takes a majority of
   * the others; where a model knows its test subjects, any one, since it could recognise the rest.
   */
  public boolean withinSubjects(Design design) {
    return design.level() == Level.TRIAL && design.mixedShare() > (bySubject() ? 0.5 : 0);
  }

  /** Whether nothing that was fitted has seen the test subjects. */
  public boolean unseen() {
    return bySubject() && !leaky;
  }

  /** Whether each fold is a batch, real or drawn at random. */
  public boolean byBatch() {
    return kind == ProtocolKind.LEAVE_ONE_BATCH_OUT || kind == ProtocolKind.RANDOM_BATCHES;
  }

  /**
   * The rules that it may break. One that splits what has a class copies the papers, and keeps
   * none.
   */
  Set<FairSplit.Rule> exemptions(Level level) {
    if (held(level) == Level.SEGMENT && !ownModels()) {
      return EnumSet.allOf(FairSplit.Rule.class);
    }
    return bySubject() ? Set.of() : Set.of(FairSplit.Rule.SUBJECT);
  }

  /**
   * The splits of every repeat, each with every class in training. A subject with recordings in two
   * batches is tested in each, and then trains in neither.
   */
  public List<Split> splits(Design design, long seed) {
    if (bySubject() && !external() && design.subjects(false) == 1) {
      throw new BadInputException(
          design.source(),
          "it has one subject, so " + name() + " has nobody to hold out",
          "set 'protocols: [leave-one-run-out]', which tests each run by a model of the others; or"
              + " check who is who with 'topofm inspect'");
    }
    FairSplit fair = new FairSplit(design, this);
    List<Split> splits = new ArrayList<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      int[] foldOf = kind.rule.folds(this, design, Seeds.of(seed, repeat));
      int[] all = Indices.where(foldOf.length, row -> foldOf[row] >= 0);
      fair.requireUnseen(all);
      for (int[] tested : design.by(row -> foldOf[row], all)) {
        int[] train = fair.training(design.internal(), tested);
        requireEveryClass(design, train, "a training set");
        splits.add(new Split(repeat, foldOf[tested[0]], train, tested));
      }
      // A separate cohort is scored on the classes that it has.
      if (!external() || all.length == 0) {
        requireEveryClass(design, all, "the test set");
      }
    }
    return splits;
  }

  /**
   * Up to {@code count} inner folds of some training rows, under the same rules; none if one would
   * train without a class.
   */
  public List<Split> inner(Design design, int[] train, int count, long seed) {
    FairSplit fair = new FairSplit(design, this);
    List<Split> splits =
        Folds.inner(design.labels(train), units(design, train), count, seed).stream()
            .map(held -> Folds.side(train, held, true))
            .map(tested -> new Split(0, 0, fair.training(train, tested), tested))
            .toList();
    return splits.stream()
            .allMatch(
                split -> design.classesAmong(split.train()).equals(design.classesAmong(train)))
        ? splits
        : List.of();
  }

  private void requireEveryClass(Design design, int[] which, String side) {
    int missing = design.classesAmong(which).nextClearBit(0);
    if (missing < design.classes().size()) {
      throw new BadInputException(
          design.source(),
          "under "
              + name()
              + ", "
              + side
              + " has no usable segment of class "
              + design.classes().get(missing),
          bySubject()
              ? "give every class at least two subjects, in more than one batch, or drop this"
                  + " protocol"
              : "remove any copies of a recording, choose windows that overlap less, or drop this"
                  + " protocol");
    }
  }
}
