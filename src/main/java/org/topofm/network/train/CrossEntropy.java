package org.topofm.network.train;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;

/**
 * The weighted cross-entropy of one pass over some pictures, summed batch by batch. With several
 * heads the logits are the heads' classes side by side, and a picture's softmax runs over its own
 * head's alone.
 */
final class CrossEntropy {
  private final Lesson lesson;
  private final int heads;
  private double sum;
  private double weight;
  private final int[] right;
  private final int[] seen;

  CrossEntropy(Lesson lesson, int heads) {
    this.lesson = lesson;
    this.heads = heads;
    right = new int[lesson.classes()];
    seen = new int[lesson.classes()];
  }

  /** Counts a batch, and returns the gradient of its mean loss for its logits. */
  float[][] add(int[] pictures, float[][] logits) {
    int classes = lesson.classes();
    float[][] gradient = new float[pictures.length][heads * classes];
    for (int i = 0; i < pictures.length; i++) {
      int first = pictures[i] % heads * classes;
      int label = lesson.labels()[pictures[i]];
      double share = lesson.weights()[pictures[i]];
      double[] scores = Floats.widen(Arrays.copyOfRange(logits[i], first, first + classes));
      int largest = Indices.ofLargest(classes, k -> scores[k]);
      double total = Arrays.stream(scores).map(score -> Math.exp(score - scores[largest])).sum();
      double logSumExp = scores[largest] + Math.log(total);
      for (int k = 0; k < classes; k++) {
        double error = Math.exp(scores[k] - logSumExp) - (k == label ? 1 : 0);
        gradient[i][first + k] = (float) (share * error / pictures.length);
      }
      sum += share * (logSumExp - scores[label]);
      weight += share;
      right[label] += largest == label ? 1 : 0;
      seen[label]++;
    }
    return gradient;
  }

  double mean() {
    return sum / weight;
  }

  double accuracy() {
    return (double) Arrays.stream(right).sum() / Arrays.stream(seen).sum();
  }

  /** The mean over the classes that were seen of the share of their pictures that is right. */
  double balancedAccuracy() {
    return IntStream.range(0, seen.length)
        .filter(k -> seen[k] > 0)
        .mapToDouble(k -> (double) right[k] / seen[k])
        .average()
        .orElse(Double.NaN);
  }
}
