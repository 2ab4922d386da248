package org.topofm.result.report;

import java.awt.Point;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.topofm.feature.Units;
import org.topofm.input.montage.Position;
import org.topofm.map.figure.ColourScale;
import org.topofm.map.figure.Drawing;
import org.topofm.map.figure.Head;
import org.topofm.model.evaluate.ClassContrast;
import org.topofm.result.analysis.Differences;
import org.topofm.result.analysis.Views;
import org.topofm.result.fit.Importance;

/** Scalp maps of the classes and of importance, and the squares that the network sees. */
final class MapFigures {
  private static final int SAMPLES = 6;
  private static final int ROW = Head.HEIGHT + Head.BAR;

  private MapFigures() {}

  /**
   * Each class's mean on one scale, and then each contrast's effect size, beside them or under
   * them.
   */
  static Drawing contrast(
      Head head, Differences all, Differences.Feature feature, List<String> classes) {
    List<double[]> means =
        feature.means().stream().map(mean -> head.shown(all.channels(), mean)).toList();
    List<double[]> effects =
        feature.contrasts().stream()
            .map(each -> head.shown(all.channels(), each.effects()))
            .toList();
    ColourScale levels = ColourScale.spanning(means.stream().flatMapToDouble(Arrays::stream));
    // On a scale of its own, a faint effect would look as strong as any.
    ColourScale sizes =
        ColourScale.aroundZero(
            DoubleStream.concat(
                DoubleStream.of(1), effects.stream().flatMapToDouble(Arrays::stream)));
    int k = classes.size();
    boolean under = effects.size() > 1;
    Point first = under ? new Point(0, ROW) : new Point(k * Head.WIDTH, 0);
    return new Drawing(
        (under ? k : k + effects.size()) * Head.WIDTH,
        under ? 2 * ROW : ROW,
        graphics -> {
          for (int c = 0; c < k; c++) {
            head.paint(
                graphics, new Point(c * Head.WIDTH, 0), classes.get(c), means.get(c), levels);
          }
          levels.paintBar(
              graphics,
              50,
              Head.HEIGHT,
              k * Head.WIDTH - 100,
              Units.label(feature.name(), feature.unit()));
          for (int e = 0; e < effects.size(); e++) {
            ClassContrast.Contrast contrast = feature.contrasts().get(e);
            Point corner = new Point(first.x + e * Head.WIDTH, first.y);
            String title =
                Drawing.shortened(classes.get(contrast.label()), 13)
                    + " \u2212 "
                    + (under ? "the rest" : Drawing.shortened(classes.get(0), 13));
            head.paint(graphics, corner, title, effects.get(e), sizes);
            head.paintMarks(graphics, corner, all.marked(contrast));
            head.paintNames(graphics, corner, effects.get(e), sizes);
          }
          if (!effects.isEmpty()) {
            sizes.paintBar(
                graphics,
                first.x + 25,
                first.y + Head.HEIGHT,
                effects.size() * Head.WIDTH - 50,
                "Effect size (" + DifferencesReport.effectName(all) + ")");
          }
        });
  }

  /** The electrodes' importance on the scalp, or as bars if they have no places. */
  static Drawing importance(List<Importance.Entry> entries, Map<String, Position> places) {
    List<String> names = entries.stream().map(Importance.Entry::name).toList();
    Optional<Head> head = Head.of(names, places);
    if (head.isEmpty()) {
      return Charts.importance(entries);
    }
    double[] values =
        head.get()
            .shown(names, entries.stream().mapToDouble(Importance.Entry::importance).toArray());
    Drawing map =
        head.get()
            .drawing(
                entries.get(0).pipeline(),
                values,
                ColourScale.aroundZero(Arrays.stream(values)),
                Charts.IMPORTANCE);
    int pad = (Charts.SIDE - map.width()) / 2;
    return new Drawing(
        Charts.SIDE,
        map.height(),
        graphics -> {
          graphics.translate(pad, 0);
          map.painter().accept(graphics);
        });
  }

  /**
   * Single segments as the network sees them: a row a class, and a column for each of a few
   * features.
   */
  static Drawing samples(List<Views.Sample> all, List<String> classes) {
    int count = Math.min(SAMPLES, all.size());
    int side = 132;
    return new Drawing(
        SAMPLES * (side + 10) + 24,
        classes.size() * (side + 10) + 22,
        graphics -> {
          graphics.setFont(Drawing.font(11));
          for (int f = 0; f < count; f++) {
            Views.Sample sample = all.get(f * all.size() / count);
            Drawing.text(
                graphics,
                Drawing.shortened(sample.feature(), 22),
                24 + f * (side + 10) + side / 2.0,
                14,
                0.5);
            for (int c = 0; c < classes.size(); c++) {
              BufferedImage image =
                  sample
                      .colours()
                      .picture(sample.grids().get(c), sample.size())
                      .image(sample.size());
              graphics.drawImage(
                  image, 24 + f * (side + 10), 22 + c * (side + 10), side, side, null);
            }
          }
          graphics.rotate(-Math.PI / 2);
          for (int c = 0; c < classes.size(); c++) {
            Drawing.text(
                graphics,
                Drawing.shortened(classes.get(c), 20),
                -(22 + c * (side + 10) + side / 2.0),
                15,
                0.5);
          }
        });
  }
}
