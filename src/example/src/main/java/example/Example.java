package example;

import java.nio.file.Path;
import java.util.List;
import org.topofm.api.EegData;
import org.topofm.api.SegmentTable;
import org.topofm.api.StudyScore;
import org.topofm.api.SubjectPrediction;
import org.topofm.api.Topofm;

/** The main job through the Java API. Its arguments are a cohort, a config and an output folder. */
public final class Example {
  private Example() {}

  public static void main(String[] arguments) {
    String config = arguments[1];
    Path out = Path.of(arguments[2]);
    try (Topofm topofm = Topofm.builder().weights("untrained").build()) {
      EegData data = topofm.read(Path.of(arguments[0]));
      SegmentTable features = topofm.features(data, "time", "line-length");
      long maps = topofm.maps(data, out.resolve("maps"), "line-length");
      SegmentTable embeddings = topofm.embed(data, "line-length");
      List<StudyScore> scores = topofm.study(config, data, out.resolve("study"));
      topofm.train(config, data, out.resolve("model.topofm"));
      List<SubjectPrediction> predictions = topofm.predict(out.resolve("model.topofm"), data);

      System.out.printf(
          "%d features, %d maps, %d embedding columns, %d predictions%n",
          features.columns().size(), maps, embeddings.columns().size(), predictions.size());
      System.out.println(scores.get(0));
    }
  }
}
