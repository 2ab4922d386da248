package org.topofm.network.gemm;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Gemm;
import org.topofm.core.math.Loops;
import org.topofm.core.math.NativeFloats;
import org.topofm.map.topomap.Picture;
import org.topofm.network.InputScaling;
import org.topofm.network.ResNet;
import org.topofm.network.ResNetLayer;

/**
 * The first convolution, its ReLU and the max pooling, from pictures to {@code [pixel][picture x
 * channel]}.
 *
 * <p>The convolution is linear, so it takes each level's distance from mid-grey, and what a
 * mid-grey picture would give is added afterwards. Grey pictures then need one input plane, not
 * three.
 */
final class Stem implements AutoCloseable {
  private static final int MID_GREY = 128;
  private static final int COLOURS = 3;

  /** About how many rows one product takes. */
  private static final int ROWS = 256;

  private final ResNetLayer layer;
  private final int size;
  private final int side;
  private final int channels;

  /** How many pictures go through one product. */
  private final int group;

  /**
   * The weights of a level, as {@code [row][plane][column][channel]}. The planes are red, green and
   * blue, or grey alone.
   */
  private final NativeFloats ofColours = new NativeFloats();

  private final NativeFloats ofGrey = new NativeFloats();

  /** For each output row, that of a group of mid-grey pictures. */
  private final float[][] midGrey;

  Stem(ResNetLayer layer, ResNet.Kernel kernel, InputScaling scaling) {
    this.layer = layer;
    size = layer.kernel();
    side = layer.side();
    channels = layer.outputs();
    group = Math.max(1, ROWS / side);
    float[] colours = new float[kernel.weights().length];
    float[] grey = new float[colours.length / COLOURS];
    double[][] middle = new double[size * size][channels];
    for (int at = 0; at < colours.length; at++) {
      int tap = at % (size * size);
      int c = at / (size * size) % COLOURS;
      int o = at / (size * size * COLOURS);
      int plane = scaling.bgr() ? COLOURS - 1 - c : c;
      double weight = kernel.weights()[at] / scaling.deviation().get(c);
      float ofLevel = (float) (weight / scaling.divisor());
      colours[((tap / size * COLOURS + plane) * size + tap % size) * channels + o] = ofLevel;
      grey[tap * channels + o] += ofLevel;
      middle[tap][o] += weight * (MID_GREY / scaling.divisor() - scaling.mean().get(c));
    }
    ofColours.reserve(colours.length).put(0, colours, 0, colours.length);
    ofGrey.reserve(grey.length).put(0, grey, 0, grey.length);
    // Only the rows near the top and the bottom differ.
    Map<List<Integer>, float[]> known = new HashMap<>();
    midGrey = new float[side][];
    Arrays.setAll(
        midGrey,
        y -> known.computeIfAbsent(inside(y), rows -> midGreyRow(rows, middle, kernel.bias())));
  }

  /** The kernel's rows, or columns, that lie inside the picture at an output's row or column. */
  private List<Integer> inside(int place) {
    return IntStream.range(0, size)
        .filter(
            tap -> 2 * place + tap >= size / 2 && 2 * place + tap - size / 2 < layer.inputSide())
        .boxed()
        .toList();
  }

  private float[] midGreyRow(List<Integer> rows, double[][] byTap, float[] bias) {
    float[][] pixels = new float[side * group][];
    for (int x = 0; x < side; x++) {
      double[] sum = Floats.widen(bias);
      for (int column : inside(x)) {
        for (int row : rows) {
          sum = MathArrays.ebeAdd(sum, byTap[row * size + column]);
        }
      }
      Arrays.fill(pixels, x * group, (x + 1) * group, Floats.narrow(sum));
    }
    return Floats.flatten(pixels);
  }

  void run(List<Picture> pictures, float[][] output, Scratch scratch) {
    for (int first = 0; first < pictures.size(); first += group) {
      List<Picture> some = pictures.subList(first, Math.min(pictures.size(), first + group));
      int planes = unfold(some, scratch);
      pool(planes, scratch, output, first, some.size());
    }
  }

  /**
   * Writes {@code [input row][plane][kernel column][output column][picture]}. The seven input rows
   * behind one output row then are one matrix. Returns the number of planes.
   */
  private int unfold(List<Picture> pictures, Scratch scratch) {
    int input = layer.inputSide();
    int[][][] drawn = scratch.pictures(group, input);
    int colourful = 0;
    for (int p = 0; p < pictures.size(); p++) {
      for (int y = 0; y < input; y++) {
        pictures.get(p).drawRow(y, drawn[p][y]);
        for (int rgb : drawn[p][y]) {
          colourful |= (rgb ^ (rgb >> 8)) & 0xFFFF;
        }
      }
    }
    int planes = colourful == 0 ? 1 : COLOURS;
    int width = side * group;
    int rows = 2 * (side - 1) + size;
    scratch.factors.reserve((long) rows * planes * size * width);
    // The stride is 2, so a kernel column sees either the even or the odd pixels of a padded row.
    float[][] parities = new float[2][(side + size / 2) * group];
    for (int row = 0, at = 0; row < rows; row++) {
      int y = row - size / 2;
      boolean padding = y < 0 || y >= input;
      for (int plane = 0; plane < planes; plane++) {
        for (int p = 0; p < pictures.size() && !padding; p++) {
          split(drawn[p][y], 16 - 8 * plane, parities, p);
        }
        for (int column = 0; column < size; column++, at += width) {
          scratch.factors.put(
              at,
              padding ? scratch.zeros(parities[0].length) : parities[column % 2],
              column / 2 * group,
              width);
        }
      }
    }
    return planes;
  }

  private void split(int[] rgb, int shift, float[][] parities, int picture) {
    for (int parity = 0; parity < 2; parity++) {
      float[] levels = parities[parity];
      int first = (parity + size / 2) % 2;
      for (int x = first, at = (first + size / 2) / 2 * group + picture;
          x < rgb.length;
          x += 2, at += group) {
        levels[at] = ((rgb[x] >> shift) & 255) - MID_GREY;
      }
    }
  }

  /** Convolves a row at a time, and keeps the greatest of each 3x3 outputs, at every second one. */
  private void pool(int planes, Scratch scratch, float[][] output, int first, int count) {
    int pixel = group * channels;
    int length = side * pixel;
    int pooled = (side + 1) / 2;
    float[] row = scratch.array("stem row", length);
    float[] greatest = scratch.array("stem maxima", length);
    float[] shifted = scratch.array("stem shifted", length);
    float[] across = scratch.array("stem pooled", length);
    // Rectified values are at least 0, so 0 can stand for the row above the first.
    Arrays.fill(row, 0, length, 0);
    for (int y = 0; y < pooled; y++) {
      System.arraycopy(row, 0, greatest, 0, length);
      for (int from = 2 * y; from < Math.min(side, 2 * y + 2); from++) {
        convolve(planes, from, scratch, row);
        Loops.max(greatest, row, length);
      }
      System.arraycopy(greatest, 0, across, 0, length);
      System.arraycopy(greatest, pixel, shifted, 0, length - pixel);
      Loops.max(across, shifted, length - pixel);
      System.arraycopy(greatest, 0, shifted, 0, pixel);
      System.arraycopy(greatest, 0, shifted, pixel, length - pixel);
      Loops.max(across, shifted, length);
      for (int x = 0; x < pooled; x++) {
        System.arraycopy(
            across, 2 * x * pixel, output[y * pooled + x], first * channels, count * channels);
      }
    }
  }

  /** One rectified output row, as {@code [column][picture][channel]}. */
  private void convolve(int planes, int y, Scratch scratch, float[] row) {
    int width = side * group;
    int taps = size * planes * size;
    Gemm.multiply(
        new Gemm.Matrix(scratch.factors, 2L * y * planes * size * width, taps, width).transpose(),
        new Gemm.Matrix(planes == 1 ? ofGrey : ofColours, 0, taps, channels),
        scratch.products.reserve((long) width * channels),
        0);
    scratch.products.get(0, row, 0, width * channels);
    Loops.sumAtLeast(row, row, midGrey[y], 0, width * channels);
  }

  @Override
  public void close() {
    ofColours.close();
    ofGrey.close();
  }
}
