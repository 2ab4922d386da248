package org.topofm.fit;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topofm.core.Text;
import org.topofm.core.io.Csv;
import org.topofm.dataset.FeatureTable;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.Split;
import org.topofm.evaluate.Trial;
import org.topofm.network.train.FineTuner;
import org.topofm.pipeline.Pipeline;

/** Collects what each fold chose, and writes it out. */
public final class FoldChoices {
  private final Map<String, Queue<List<Object>>> byPipeline = new ConcurrentHashMap<>();
  private final Set<List<Object>> rankings = ConcurrentHashMap.newKeySet();

  public void add(
      Pipeline pipeline, FeatureTable data, Protocol protocol, Split split, FoldFitter.Fit fit) {
    List<String> ranked = List.copyOf(fit.kept().ranking().keySet());
    for (int rank = 0; rank < ranked.size(); rank++) {
      rankings.add(
          List.of(
              pipeline.ranking(),
              protocol.name(),
              split.repeat(),
              split.fold(),
              rank + 1,
              ranked.get(rank),
              requireNonNull(fit.kept().ranking().get(ranked.get(rank))),
              pipeline.signal().segment()));
    }
    String channels =
        String.join(
            " ", ranked.isEmpty() ? pipeline.channels() : ranked.subList(0, pipeline.top()));
    String features =
        pipeline.selection().method().equals("none")
            ? ""
            : Arrays.stream(fit.transform().columns())
                .mapToObj(c -> data.columns().get(c).name())
                .collect(Collectors.joining(" "));
    String tuned =
        fit.epochs().isEmpty()
            ? ""
            : Text.format(
                " epoch=%d/%d validation-loss=%.4f",
                FineTuner.best(fit.epochs()).epoch(),
                fit.epochs().size(),
                FineTuner.best(fit.epochs()).validationLoss());
    for (int c = 0; c < fit.models().size(); c++) {
      String settings =
          fit.models().get(c).settings().entrySet().stream()
              .map(Object::toString)
              .collect(Collectors.joining(" "));
      add(
          List.of(
              pipeline.name(),
              pipeline.classifiers().get(c).name(),
              protocol.name(),
              split.repeat(),
              split.fold(),
              channels,
              fit.transform().columns().length,
              features,
              (settings + tuned).strip()));
    }
  }

  /** Records which pipeline inner folds picked. */
  public void addPick(int fold, Trial pick) {
    add(
        List.of(
            Trial.PICKED,
            "chosen",
            pick.protocol(),
            0,
            fold,
            "",
            "",
            "",
            "pipeline=" + pick.pipeline() + " classifier=" + pick.classifier()));
  }

  public void write(Path folder) {
    Csv.write(
        folder.resolve("choices.csv"),
        "pipeline,classifier,protocol,repeat,fold,channels,columns,features,settings",
        byPipeline.values().stream().flatMap(Queue::stream).sorted(FoldChoices::compare));
    Csv.write(
        folder.resolve("channel-ranking.csv"),
        "ranking,protocol,repeat,fold,rank,channel,bits,segment_seconds",
        rankings.stream().sorted(FoldChoices::compare));
  }

  private void add(List<Object> row) {
    byPipeline
        .computeIfAbsent(row.get(0).toString(), name -> new ConcurrentLinkedQueue<>())
        .add(row);
  }

  /** Folds finish in any order, so rows are sorted cell by cell. */
  private static int compare(List<Object> a, List<Object> b) {
    return IntStream.range(0, a.size())
        .map(
            i ->
                a.get(i) instanceof Integer x && b.get(i) instanceof Integer y
                    ? x.compareTo(y)
                    : a.get(i).toString().compareTo(b.get(i).toString()))
        .filter(order -> order != 0)
        .findFirst()
        .orElse(0);
  }
}
