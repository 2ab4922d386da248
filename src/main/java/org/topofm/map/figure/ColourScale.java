package org.topofm.map.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.topofm.core.Text;

/** Colours whose lightness changes evenly with the value, and their bar. */
public record ColourScale(List<Color> stops, double low, double high) {
  /** Nine stops of Smith and van der Walt's viridis. */
  private static final List<Color> SEQUENTIAL =
      colours(
          0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725);

  /** Brewer's blue to red, which is lightest at zero. */
  private static final List<Color> DIVERGING =
      colours(
          0x2166AC, 0x4393C3, 0x92C5DE, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xF4A582, 0xD6604D, 0xB2182B);

  private static final int BAR_STEPS = 128;

  /** From the least of some values to the greatest. */
  public static ColourScale spanning(DoubleStream values) {
    DoubleSummaryStatistics range = values.summaryStatistics();
    double pad =
        range.getMax() > range.getMin() ? 0 : Math.max(1e-3, Math.abs(range.getMax()) / 10);
    return new ColourScale(SEQUENTIAL, range.getMin() - pad, range.getMax() + pad);
  }

  /** For differences: as far to each side of zero as the largest of them. */
  public static ColourScale aroundZero(DoubleStream values) {
    double reach = values.map(Math::abs).filter(size -> size > 0).max().orElse(1);
    return new ColourScale(DIVERGING, -reach, reach);
  }

  /** The colour of a value, as {@code 0xRRGGBB}. One beyond the scale takes its end's. */
  public int of(double value) {
    double place = Math.max(0, Math.min(1, (value - low) / (high - low))) * (stops.size() - 1);
    int below = Math.min(stops.size() - 2, (int) place);
    int mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (stops.get(below).getRGB() >> shift) & 255;
      int to = (stops.get(below + 1).getRGB() >> shift) & 255;
      mixed |= (int) Math.round(from + (place - below) * (to - from)) << shift;
    }
    return mixed;
  }

  /** Paints a level bar with round ticks and a label under it, 42 high in all. */
  public void paintBar(Graphics2D graphics, int left, int top, int width, String label) {
    BufferedImage bar = new BufferedImage(BAR_STEPS, 1, BufferedImage.TYPE_INT_RGB);
    for (int x = 0; x < BAR_STEPS; x++) {
      bar.setRGB(x, 0, of(low + (high - low) * (x + 0.5) / BAR_STEPS));
    }
    graphics.drawImage(bar, left, top, width, 9, null);
    graphics.setColor(Color.BLACK);
    graphics.setStroke(new BasicStroke(0.6f));
    graphics.drawRect(left, top, width, 9);
    graphics.setFont(Drawing.font(11));
    double step = step(Math.max(5, width / 45));
    for (long tick = (long) Math.ceil(low / step); tick <= Math.floor(high / step); tick++) {
      double x = left + width * (tick * step - low) / (high - low);
      graphics.draw(new Line2D.Double(x, top + 9, x, top + 12));
      String plain = Text.number(tick * step);
      Drawing.text(
          graphics,
          plain.length() > 7
              ? new BigDecimal(plain).stripTrailingZeros().toEngineeringString()
              : plain,
          x,
          top + 24,
          0.5);
    }
    graphics.setFont(Drawing.font(12));
    Drawing.text(graphics, label, left + width / 2.0, top + 40, 0.5);
  }

  /**
   * The least of 1, 2 or 5 times a power of ten that parts the scale into at most {@code most}
   * steps.
   */
  private double step(int most) {
    double least = Math.max((high - low) / most, 1e-12 * Math.abs(high));
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    return DoubleStream.of(1, 2, 5)
        .map(factor -> factor * power)
        .filter(step -> step >= least)
        .findFirst()
        .orElse(10 * power);
  }

  private static List<Color> colours(int... values) {
    return Arrays.stream(values).mapToObj(Color::new).toList();
  }
}
