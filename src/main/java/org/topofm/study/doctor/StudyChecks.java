package org.topofm.study.doctor;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.MemoryStore;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.map.figure.Drawing;
import org.topofm.model.pipeline.Recipe;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Weights;
import org.topofm.study.Study;
import org.topofm.study.config.Config;
import org.topofm.study.config.ConfigReader;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Extractor;
import org.topofm.table.extract.Workspace;

/** Computes features, fits and draws, on a synthetic cohort. */
final class StudyChecks {
  private static final List<String> SETS =
      List.of("time", "nonlinear", "gabor", "bands", "covariance");

  /**
   * The embeddings are wide enough to go through ND4J's products, and the MLP goes through BLAS.
   */
  private static final String CONFIG =
      """
      maps: {scaling: z, colours: grey, size: 16}
      stage: 2
      class-weights: none
      controls: []
      protocols: [{name: subject-kfold, folds: 2}]
      pipelines:
        - {deep: [activity, mobility, complexity, katz, higuchi, hurst]}
        - {handcrafted: activity, classifiers: [svm, mlp]}
      """;

  private final Path folder;
  private final Workspace workspace;
  private final CheckedCohort cohort;

  StudyChecks(Path folder, Workers workers) {
    this.folder = folder;
    workspace = new Workspace(workers, new MemoryStore(), Listener.LOG);
    cohort = CheckedCohort.of(new SyntheticCohort(8, 50, 2, 0, 0).cohort(), workspace);
  }

  Check features() {
    return new Check("features", "features", 1e-5, this::featureSizes);
  }

  Check fit() {
    return new Check("fit", "scores", 2e-2, this::scores);
  }

  /** It looks at what {@link #fit} has drawn. */
  Check figure() {
    return new Check("figure", "colours", 2e-2, this::colours);
  }

  /** The logarithm of each feature's mean size in one recording. */
  private double[] featureSizes() {
    Recipe recipe = Recipe.DEFAULT.on(cohort.channels());
    return Extractor.of(workspace, recipe, SETS, false, "doctor")
        .extract(cohort.entries().get(0), steps -> {})
        .byFeature()
        .values()
        .stream()
        .mapToDouble(
            rows ->
                Math.log(
                    Stream.of(rows)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .average()
                        .orElse(0)))
        .toArray();
  }

  /** Each held-out subject's score under each classifier. */
  private double[] scores() {
    try (Encoders encoders = new Encoders(Weights::untrained, EngineOptions.DEFAULT)) {
      Config config = ConfigReader.parse("doctor", "doctor", CONFIG, folder);
      return Study.run(config, cohort, null, encoders, workspace, folder, "")
          .statistics()
          .scores()
          .stream()
          .flatMap(evaluation -> evaluation.subjects().stream())
          .mapToDouble(subject -> subject.scores()[0])
          .toArray();
    }
  }

  /**
   * A scalp figure's mean red, green and blue. Text is grey and is left out, since fonts differ.
   */
  private double[] colours() {
    if (!Drawing.possible()) {
      throw new BadInputException("Java", "it finds no fonts", "install fontconfig and a font");
    }
    Path file = folder.resolve("figures").resolve("scalp-activity.png");
    try {
      BufferedImage image = ImageIO.read(file.toFile());
      int width = image.getWidth();
      int[] coloured =
          Arrays.stream(image.getRGB(0, 0, width, image.getHeight(), null, 0, width))
              .filter(pixel -> Math.abs((pixel >> 16 & 255) - (pixel & 255)) > 32)
              .toArray();
      return IntStream.of(16, 8, 0)
          .mapToDouble(
              shift ->
                  Arrays.stream(coloured).map(pixel -> pixel >> shift & 255).average().orElse(0))
          .toArray();
    } catch (IOException e) {
      throw new BadInputException(
          file.getFileName(), "the study did not draw it", "mend the fit first");
    }
  }
}
