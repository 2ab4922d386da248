package org.topofm.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.math.Seeds;

/**
 * A study's design, drawn at random: two to four classes, one of them perhaps of two subjects;
 * full, partial or no pairing; batches as small as one; uneven lengths; and dead electrodes.
 */
public record RandomDesign(int classes, List<Entry> recordings) {
  /**
   * One recording.
   *
   * @param dead whether one of its electrodes is
   */
  public record Entry(int subject, int label, int batch, int segments, boolean dead) {}

  public static RandomDesign of(long seed) {
    Random random = Seeds.random(seed);
    int classes = 2 + random.nextInt(3);
    List<int[]> subjects = subjects(classes, random);
    int batches = 1 + random.nextInt(3);
    int alone = random.nextBoolean() ? random.nextInt(subjects.size()) : -1;
    int[] longest = random.ints(classes, 1, 6).toArray();
    double[] deadShare = random.doubles(classes).map(draw -> draw < 0.5 ? 0 : draw - 0.3).toArray();
    List<Entry> recordings = new ArrayList<>();
    for (int subject = 0; subject < subjects.size(); subject++) {
      int batch = subject == alone ? batches : random.nextInt(batches);
      for (int label : subjects.get(subject)) {
        recordings.add(
            new Entry(
                subject,
                label,
                batch,
                1 + random.nextInt(longest[label]),
                random.nextDouble() < deadShare[label]));
      }
    }
    return new RandomDesign(classes, recordings);
  }

  /** Each subject's classes. Where some are paired, it is in the last two. */
  private static List<int[]> subjects(int classes, Random random) {
    int[] sizes = random.ints(classes, 10, 21).toArray();
    int pairing = random.nextInt(5);
    if (pairing == 0) {
      return Collections.nCopies(sizes[0], IntStream.range(0, classes).toArray());
    }
    if (random.nextInt(3) == 0 && (classes > 2 || pairing > 2)) {
      sizes[0] = 2 + random.nextInt(3);
    }
    int pairs =
        pairing == 1
            ? Math.min(sizes[classes - 2], sizes[classes - 1])
            : pairing == 2 ? 2 + random.nextInt(7) : 0;
    List<int[]> subjects =
        new ArrayList<>(Collections.nCopies(pairs, new int[] {classes - 2, classes - 1}));
    for (int label = 0; label < classes; label++) {
      int singles =
          label < classes - 2
              ? sizes[label]
              : pairing == 1 && classes > 2 ? 0 : sizes[label] - pairs;
      subjects.addAll(Collections.nCopies(singles, new int[] {label}));
    }
    return subjects;
  }

  public List<String> classNames() {
    return IntStream.range(0, classes).mapToObj(label -> "class" + label).toList();
  }

  /** The subjects of a class. */
  public Set<Integer> subjectsOf(int label) {
    return recordings.stream()
        .filter(each -> each.label == label)
        .map(Entry::subject)
        .collect(Collectors.toSet());
  }
}
