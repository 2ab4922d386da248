package org.topofm.result.fit;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.topofm.core.io.Csv;
import org.topofm.feature.Column;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.Split;
import org.topofm.model.learn.step.ChannelRanking;
import org.topofm.model.learn.step.ColumnChoice;
import org.topofm.model.learn.step.RowTransform;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.table.dataset.FeatureTable;

/** Collects what each fold chose, from any thread, and writes it in the order of the folds. */
public final class FoldChoices {
  private record Place(String protocol, int repeat, int fold) {
    static final Comparator<Place> ORDER =
        Comparator.comparing(Place::protocol)
            .thenComparingInt(Place::repeat)
            .thenComparingInt(Place::fold);

    List<?> cells() {
      return List.of(protocol, repeat, fold);
    }
  }

  private record Choice(String pipeline, String classifier, Place place, List<?> chosen) {}

  private record Rank(
      String measure, Place place, int rank, String channel, double bits, double seconds) {}

  private final Set<Choice> choices =
      new TreeSet<>(
          Comparator.comparing(Choice::pipeline)
              .thenComparing(Choice::classifier)
              .thenComparing(Choice::place, Place.ORDER));
  private final Set<Rank> ranks =
      new TreeSet<>(
          Comparator.comparing(Rank::measure)
              .thenComparing(Rank::place, Place.ORDER)
              .thenComparingInt(Rank::rank)
              .thenComparing(Rank::channel)
              .thenComparingDouble(Rank::bits)
              .thenComparingDouble(Rank::seconds));

  public synchronized void add(
      Pipeline pipeline, FeatureTable table, Protocol protocol, Split split, FoldFitter.Fit fit) {
    Place place = new Place(protocol.name(), split.repeat(), split.fold());
    List<String> channels = pipeline.inputs().recipe().channels();
    ChannelRanking ranking = pipeline.learning().ranking();
    if (ranking != null && fit.steps().get(0) instanceof ColumnChoice choice) {
      String measure = ranking.measure().key();
      double seconds = pipeline.signal().segment();
      int rank = 1;
      for (ColumnChoice.Ranked each : choice.ranking()) {
        ranks.add(new Rank(measure, place, rank++, each.channel(), each.bits(), seconds));
      }
      channels =
          choice.ranking().stream().limit(ranking.top()).map(ColumnChoice.Ranked::channel).toList();
    }
    List<Column> columns = table.columns().only(RowTransform.columnsOf(fit.steps())).all();
    String features =
        pipeline.learning().selects()
            ? String.join(" ", columns.stream().map(Column::name).toList())
            : "";
    for (int c = 0; c < fit.models().size(); c++) {
      Stream<String> pairs =
          fit.models().get(c).settings().entrySet().stream().map(Object::toString);
      String settings = (String.join(" ", pairs.toList()) + fit.values().choices()).strip();
      List<?> chosen = List.of(String.join(" ", channels), columns.size(), features, settings);
      choices.add(
          new Choice(
              pipeline.name(), pipeline.learning().classifiers().get(c).name(), place, chosen));
    }
  }

  /** Records which pipeline inner folds picked. */
  synchronized void addPick(int fold, Evaluation pick) {
    List<?> chosen =
        List.of("", "", "", "pipeline=" + pick.pipeline() + " classifier=" + pick.classifier());
    choices.add(
        new Choice(
            Evaluation.PICKED, "chosen", new Place(pick.protocol().name(), 0, fold), chosen));
  }

  public synchronized void write(Path folder) {
    Csv.write(
        folder.resolve("choices.csv"),
        "pipeline,classifier,protocol,repeat,fold,channels,columns,features,settings",
        choices.stream()
            .map(c -> Csv.row(List.of(c.pipeline, c.classifier), c.place.cells(), c.chosen)));
    Csv.write(
        folder.resolve("channel-ranking.csv"),
        "ranking,protocol,repeat,fold,rank,channel,bits,segment_seconds",
        ranks.stream()
            .map(
                r ->
                    Csv.row(
                        List.of(r.measure),
                        r.place.cells(),
                        List.of(r.rank, r.channel, r.bits, r.seconds))));
  }
}
