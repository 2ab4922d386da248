package org.topofm.study.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topofm.analysis.ControlFinding;
import org.topofm.cohort.Covariate;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.dataset.FeatureTable;
import org.topofm.dataset.RecordingProfiles;
import org.topofm.design.Design;
import org.topofm.evaluate.Predictions;
import org.topofm.evaluate.Protocol;
import org.topofm.evaluate.ProtocolKind;
import org.topofm.evaluate.Result;
import org.topofm.feature.Column;
import org.topofm.learn.classifier.ClassifierType;
import org.topofm.pipeline.Inputs;
import org.topofm.pipeline.Learning;
import org.topofm.pipeline.Pipeline;

/** Whether each recording's length, offset, amplitude or mains level alone sorts the classes. */
final class NuisanceValues implements Control {
  private static final String AMPLITUDE = "overall amplitude";

  @Override
  public ControlFinding run(Evidence evidence) {
    RecordingProfiles profiles = evidence.cohort().profiles();
    Design design = evidence.cohort().design();
    List<String> names =
        List.of("length", "offset", AMPLITUDE, profiles.mains() + " Hz mains level");
    float[][] x = profiles.nuisance();
    double[][] values = Floats.widen(Floats.transpose(Arrays.copyOf(x, design.internal().length)));
    List<Covariate> facts =
        IntStream.range(0, values.length)
            .mapToObj(c -> Covariate.of(names.get(c), values[c]))
            .toList();
    if (facts.stream().noneMatch(Covariate::varies)) {
      return ControlFinding.of(
          false, "The recordings do not differ in " + String.join(", ", names) + ".");
    }
    Result together = evidence.metrics(together(evidence, names, x));
    List<Association> found = Association.among(facts, design, evidence.seed);
    String joint =
        Text.format(
            "a balanced accuracy of %s on unseen subjects, AUC %s.",
            together.balanced().percent(), together.auc().fraction());
    if (found.isEmpty()) {
      return ControlFinding.of(
          together.auc().low() > 0.5,
          "Of the recordings' "
              + String.join(", ", names)
              + ", none alone is shown to sort the classes. Together they reach "
              + joint,
          together);
    }
    List<String> named =
        found.stream().map(each -> each.name() + " (" + each.strength() + ")").toList();
    String caveat =
        found.stream().noneMatch(each -> each.name().equals(AMPLITUDE))
            ? ""
            : " The amplitude may be the amplifier's gain or brain activity; this control cannot"
                + " tell which.";
    return ControlFinding.of(
        true,
        "The classes differ in the recordings' "
            + String.join(" and ", named)
            + "."
            + caveat
            + " A model of the four nuisance values alone reaches "
            + joint,
        together);
  }

  /** Logistic regression on all four, with a row a recording. */
  private static Predictions together(Evidence evidence, List<String> names, float[][] x) {
    List<Column> columns = names.stream().map(name -> new Column(name, name, List.of())).toList();

    FeatureTable table = FeatureTable.of(evidence.cohort().design(), columns, x);
    Inputs inputs =
        new Inputs(
            List.of(new Inputs.Block(Inputs.Block.Kind.HANDCRAFTED, List.of(), 1)),
            evidence.pipeline.inputs().recipe(),
            Inputs.Network.DEFAULT,
            List.of());
    Learning learning =
        Learning.plain(ClassifierType.LOGISTIC, evidence.pipeline.learning().classWeights());
    Protocol protocol =
        evidence.protocol.unseen()
            ? evidence.protocol
            : Protocol.of(ProtocolKind.LEAVE_ONE_SUBJECT_OUT);
    return evidence.score(new Pipeline("nuisance", inputs, learning, List.of(protocol)), table);
  }
}
