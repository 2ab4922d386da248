package org.topofm.study.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.input.cohort.Covariate;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.evaluate.ProtocolKind;
import org.topofm.model.evaluate.Result;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;
import org.topofm.table.dataset.RecordingProfiles;
import org.topofm.table.extract.Losses;

/**
 * Whether something sorts the classes that is no feature: each recording's length, offset,
 * amplitude, mains level, rank or faulty electrodes, or how much of it the headline rebuilt or left
 * out.
 */
final class NuisanceValues implements Control {
  private static final String AMPLITUDE = "overall amplitude";
  private static final String LENGTH = "length";
  private static final String ALIKE = "Record and clean the classes alike.";

  @Override
  public ControlFinding run(Evidence evidence) {
    Design design = evidence.cohort().design();
    int recordings = (int) design.members().stream().filter(each -> !each.external()).count();
    Map<String, double[]> values = values(evidence);
    List<Covariate> facts = new ArrayList<>();
    values.forEach((name, all) -> facts.add(Covariate.of(name, Arrays.copyOf(all, recordings))));
    List<String> varying = facts.stream().filter(Covariate::varies).map(Covariate::name).toList();
    if (varying.isEmpty()) {
      return ControlFinding.untested(
          "The recordings do not differ in " + String.join(", ", values.keySet()) + ".");
    }
    values.keySet().retainAll(varying);
    Result together = together(evidence, values);
    Association.Findings found = Association.among(facts, design, evidence.seed);
    String joint =
        Text.format(
            "a balanced accuracy of %s on unseen subjects, AUC %s.",
            together.balanced().percent(), together.auc().fraction());
    if (found.named().isEmpty()) {
      boolean doubt = together.auc().low() > 0.5;
      if (found.clear().isEmpty() && !doubt) {
        return ControlFinding.untested(found.caveat().strip());
      }
      return ControlFinding.of(
              "Of the recordings' "
                  + Text.listed(varying)
                  + ", none alone is shown to sort the classes. Together they reach "
                  + joint
                  + found.caveat(),
              together)
          .doubting(
              doubt,
              () ->
                  evidence.rival(
                      "Trivial facts of the recordings together sort the classes.",
                      ALIKE,
                      together))
          .weakUnlessLow();
    }
    List<String> named =
        found.named().stream().map(each -> each.name() + " (" + each.strength() + ")").toList();
    String caveat =
        found.named().stream().noneMatch(each -> each.name().equals(AMPLITUDE))
            ? ""
            : " The amplitude may be the amplifier's gain or brain activity; this control cannot"
                + " tell which.";
    return ControlFinding.of(
            "The classes differ in the recordings' "
                + Text.listed(named)
                + "."
                + caveat
                + " A model of the nuisance values alone reaches "
                + joint,
            together)
        .doubting(
            true,
            () ->
                doubt(evidence, found.named().stream().map(Association::name).toList(), together));
  }

  private static Doubt doubt(Evidence evidence, List<String> named, Result together) {
    Map<String, String> remedies =
        new HashMap<>(
            Map.of(
                LENGTH,
                "Take the same seconds of each with --crop.",
                mains(evidence),
                "Set 'signal: {low-pass: " + (evidence.cohort().profiles().mains() - 10) + "}'."));
    Stream.of(Flaw.values()).forEach(flaw -> remedies.put(flaw.words, flaw.remedy));
    return evidence.rival(
        "The classes differ in the recordings' " + Text.listed(named) + ".",
        named.stream()
            .map(name -> remedies.getOrDefault(name, ALIKE))
            .distinct()
            .collect(Collectors.joining(" ")),
        together);
  }

  private static String mains(Evidence evidence) {
    return evidence.cohort().profiles().mains() + " Hz mains level";
  }

  /** Each value of every recording, by its name. */
  private static Map<String, double[]> values(Evidence evidence) {
    RecordingProfiles profiles = evidence.cohort().profiles();
    double[][] raw = Floats.widen(Floats.transpose(profiles.nuisance()));
    Map<String, double[]> values = new LinkedHashMap<>();
    for (String name : List.of(LENGTH, "offset", AMPLITUDE, mains(evidence))) {
      values.put(name, raw[values.size()]);
    }
    for (Flaw flaw : Flaw.values()) {
      flaw.values(profiles).ifPresent(known -> values.put(flaw.words, known));
    }
    List<Losses.Loss> losses = evidence.table().losses().recordings();
    values.put(
        "count of rebuilt channels",
        losses.stream().mapToDouble(Losses.Loss::rebuiltChannels).toArray());
    values.put(
        "share of lost segments",
        losses.stream()
            .mapToDouble(loss -> (double) loss.droppedSegments() / Math.max(1, loss.segments()))
            .toArray());
    return values;
  }

  /** Logistic regression on all of them. Each trial takes its recording's. */
  private static Result together(Evidence evidence, Map<String, double[]> values) {
    Design design = evidence.cohort().design();
    float[][] byRecording =
        Floats.transpose(values.values().stream().map(Floats::narrow).toArray(float[][]::new));
    return evidence.scoreValues(
        "nuisance",
        design,
        List.copyOf(values.keySet()),
        design.rows().stream()
            .map(row -> byRecording[row.member().number()])
            .toArray(float[][]::new),
        evidence.protocol.unseen()
            ? evidence.protocol
            : Protocol.of(ProtocolKind.LEAVE_ONE_SUBJECT_OUT));
  }
}
