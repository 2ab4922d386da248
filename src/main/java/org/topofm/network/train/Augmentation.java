package org.topofm.network.train;

import java.util.Random;
import java.util.SplittableRandom;
import org.topofm.core.math.Seeds;
import org.topofm.map.topomap.Picture;

/**
 * Random changes to training pictures.
 *
 * @param mirror whether half of them swap left and right
 * @param shift the most pixels by which one is moved each way
 * @param noise the most levels that are added to or taken from a pixel
 */
public record Augmentation(boolean mirror, int shift, int noise) {
  boolean any() {
    return mirror || shift > 0 || noise > 0;
  }

  Picture apply(Picture picture, int side, long seed) {
    Random random = Seeds.random(seed);
    boolean flipped = mirror && random.nextBoolean();
    int right = random.nextInt(2 * shift + 1) - shift;
    int down = random.nextInt(2 * shift + 1) - shift;
    int[] source = new int[side];
    return (y, rgb) -> {
      picture.drawRow(inside(y - down, side), source);
      SplittableRandom grain = new SplittableRandom(Seeds.of(seed, y));
      for (int x = 0; x < side; x++) {
        int pixel = source[inside((flipped ? side - 1 - x : x) - right, side)];
        int change = noise == 0 ? 0 : grain.nextInt(2 * noise + 1) - noise;
        rgb[x] =
            (inside((pixel >> 16) + change, 256) << 16)
                | (inside(((pixel >> 8) & 255) + change, 256) << 8)
                | inside((pixel & 255) + change, 256);
      }
    };
  }

  private static int inside(int value, int size) {
    return Math.max(0, Math.min(size - 1, value));
  }
}
