package org.topofm.map.figure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.util.function.Consumer;
import org.apache.commons.lang3.StringUtils;
import org.jfree.svg.SVGGraphics2D;
import org.jfree.svg.ViewBox;
import org.topofm.core.Text;
import org.topofm.map.topomap.Images;

/** A picture on a white ground, which can be painted as pixels or as vectors. */
public record Drawing(int width, int height, Consumer<Graphics2D> painter) {
  /** A PNG has twice the pixels of its place on the page, so it prints sharply. */
  private static final int SHARPNESS = 2;

  public static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  /**
   * Writes text whose left end, middle or right end lies at {@code x}, as {@code anchor} is 0, 0.5
   * or 1.
   */
  public static void text(Graphics2D graphics, String text, double x, double y, double anchor) {
    double width =
        graphics
            .getFont()
            .getStringBounds(text, new FontRenderContext(null, true, true))
            .getWidth();
    graphics.drawString(text, (float) (x - anchor * width), (float) y);
  }

  /** A name, cut in the middle if it has more than {@code most} characters. */
  public static String shortened(String name, int most) {
    return StringUtils.abbreviateMiddle(name, "\u2026", most);
  }

  /** A bare server may have no fonts. */
  public static boolean possible() {
    try {
      new Drawing(8, 8, graphics -> graphics.drawString("x", 0, 8)).image();
      return true;
    } catch (RuntimeException | InternalError | LinkageError e) {
      return false;
    }
  }

  public byte[] png() {
    return Images.png(image());
  }

  /** An SVG file whose text is text. */
  public byte[] svg() {
    SVGGraphics2D graphics = new SVGGraphics2D(width, height);
    graphics.setDefsKeyPrefix("d");
    graphics.setGeomDoubleConverter(value -> Text.number(Math.rint(100 * value) / 100));
    paint(graphics);
    String svg = graphics.getSVGElement(null, true, new ViewBox(0, 0, width, height), null, null);
    // XML has no way to hold a control character, which a name in a table may have.
    return ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            + svg.replaceAll("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F]", "?")
            + "\n")
        .getBytes(UTF_8);
  }

  public BufferedImage image() {
    BufferedImage image =
        new BufferedImage(width * SHARPNESS, height * SHARPNESS, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(SHARPNESS, SHARPNESS);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    paint(graphics);
    return image;
  }

  private void paint(Graphics2D graphics) {
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    graphics.setColor(Color.BLACK);
    painter.accept(graphics);
    graphics.dispose();
  }
}
