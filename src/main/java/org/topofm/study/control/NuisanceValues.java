package org.topofm.study.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.dataset.FeatureTable;
import org.topofm.dataset.RecordingProfiles;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.RowIndex;
import org.topofm.evaluate.TrialMetrics;
import org.topofm.extract.FoldValues;
import org.topofm.feature.Column;
import org.topofm.learn.ClassifierType;
import org.topofm.learn.TableColumns;
import org.topofm.pipeline.Inputs;
import org.topofm.pipeline.Learning;
import org.topofm.pipeline.Pipeline;
import org.topofm.report.ControlFinding;

/** Whether each recording's length, offset, gain and mains level alone sort the classes. */
final class NuisanceValues implements Control {
  @Override
  public ControlFinding run(Evidence evidence) {
    RecordingProfiles profiles = evidence.cohort().profiles();
    float[][] x = profiles.nuisance();
    if (Arrays.stream(x).allMatch(row -> Arrays.equals(row, x[0]))) {
      return ControlFinding.of(
          false, "The recordings do not differ in length, offset, gain or mains level.");
    }
    List<Column> columns =
        Stream.of("length", "offset", "gain", "mains")
            .map(name -> new Column(name, name, List.of()))
            .toList();
    RowIndex rows = RowIndex.of(evidence.cohort().roster(), recording -> IntStream.of(0));
    FeatureTable table =
        new FeatureTable(
            rows,
            TableColumns.of(List.of(columns), List.of()),
            new FoldValues.Fixed(x, ""),
            List.of(),
            "");
    Inputs inputs =
        new Inputs(
            List.of(new Inputs.Block(false, List.of(), 1)),
            evidence.pipeline.inputs().recipe(),
            false,
            null);
    Protocol protocol =
        evidence.protocol.unseen()
            ? evidence.protocol
            : Protocol.of(ProtocolKind.LEAVE_ONE_SUBJECT_OUT);
    Pipeline plain =
        new Pipeline(
            "nuisance", inputs, Learning.plain(ClassifierType.LOGISTIC, evidence.pipeline.learning().classWeights()), List.of(protocol));
    TrialMetrics result = evidence.metrics(evidence.score(plain, table));
    String finding =
        Text.format(
            "Length, offset, gain and the %d Hz mains level alone, with no brain signal, sort %s of"
                + " unseen subjects, AUC %s.",
            profiles.mains(), result.accuracy().percent(), result.auc().fraction());
    return ControlFinding.of(result.auc().low() > 0.5, finding, result);
  }
}
