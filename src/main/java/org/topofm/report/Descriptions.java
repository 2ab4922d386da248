package org.topofm.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topofm.config.Config;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.core.io.Digest;
import org.topofm.evaluate.Protocol;
import org.topofm.pipeline.Pipeline;
import org.topofm.signal.SignalOptions;
import org.topofm.study.Headline;
import org.topofm.study.Lab;

/** A study's cohort and methods in words, for the report. */
public final class Descriptions {
  private Descriptions() {}

  public static List<ReportContent.Fact> cohort(Lab lab) {
    List<ReportContent.Fact> facts = new ArrayList<>();
    lab.data().entries().stream()
        .collect(
            Collectors.groupingBy(
                entry ->
                    entry.id().label()
                        + (entry.id().batch().isEmpty() ? "" : ", " + entry.id().batch()),
                TreeMap::new,
                Collectors.toList()))
        .forEach(
            (group, entries) -> {
              DoubleSummaryStatistics lengths =
                  entries.stream()
                      .mapToDouble(entry -> entry.header().seconds())
                      .summaryStatistics();
              facts.add(
                  new ReportContent.Fact(
                      group,
                      Text.format(
                          "%d subjects, %d recordings of %.0f to %.0f s",
                          entries.stream().map(entry -> entry.id().subject()).distinct().count(),
                          entries.size(),
                          lengths.getMin(),
                          lengths.getMax())));
            });
    facts.add(
        new ReportContent.Fact(
            "Rate",
            lab.data().entries().stream()
                .map(entry -> Text.number(entry.header().rate()) + " Hz")
                .distinct()
                .collect(Collectors.joining(", "))));
    facts.add(new ReportContent.Fact("Channels", String.join(" ", lab.data().channels())));
    return facts;
  }

  public static List<ReportContent.Fact> provenance(Lab lab, Config config) {
    Digest data = new Digest();
    lab.data().entries().forEach(entry -> data.add(entry.digest()));
    return Stream.concat(
            Stream.of(
                new ReportContent.Fact("topofm", Installation.version()),
                new ReportContent.Fact("config", config.name()),
                new ReportContent.Fact("seed", String.valueOf(config.seed())),
                new ReportContent.Fact("data digest", data.hex())),
            new TreeMap<>(lab.networks().describe())
                .entrySet().stream()
                    .map(entry -> new ReportContent.Fact(entry.getKey(), entry.getValue())))
        .toList();
  }

  public static String methods(Lab lab, Headline headline, long seed) {
    Pipeline pipeline = headline.pipeline();
    Protocol protocol = headline.protocol();
    StringBuilder text =
        new StringBuilder(
                Text.format(
                    "EEG of %d subjects (%d channels) was analysed with topofm %s. ",
                    lab.roster().subjects(),
                    lab.source(pipeline).extractor().recipe().channels().size(),
                    Installation.version()))
            .append(signal(pipeline.signal()));
    for (Pipeline.Part part : pipeline.parts()) {
      text.append("The ")
          .append(String.join(", ", part.features()))
          .append(
              part.deep()
                  ? " features were placed on a 9x9 electrode grid, drawn as 224x224 jet maps"
                      + " (min-max scaling: "
                      + pipeline.maps().scaling().key()
                      + ") and embedded with the pool5 layer of ResNet-18 (weights: "
                      + lab.networks().name(pipeline)
                      + "). "
                  : " features were used as values. ");
    }
    if (!pipeline.ranking().isEmpty()) {
      text.append(
          Text.format("The top %d channels by %s were kept. ", pipeline.top(), pipeline.ranking()));
    }
    if (!pipeline.selection().method().equals("none")) {
      text.append("Features were selected by ").append(pipeline.selection().method()).append(". ");
    }
    text.append(
        Text.format(
            "Standardised features were classified by %s under the protocol %s (%s%d repeat%s, seed"
                + " %d). ",
            pipeline.classifiers().get(0).type().key(),
            protocol.name(),
            protocol.kind().options().contains("folds") ? protocol.folds() + " folds, " : "",
            protocol.repeats(),
            protocol.repeats() == 1 ? "" : "s",
            seed));
    return text.append(
            protocol.unseen()
                ? "Scaling, selection and tuning saw training subjects only. "
                : "Test subjects were seen in fitting, so the scores do not hold for new subjects."
                    + " ")
        .append(
            "A subject's score is the mean over its segments. Intervals are 95% percentile"
                + " intervals from 1,000 bootstrap resamples of subjects, and paired p-values are"
                + " Holm-corrected.")
        .toString();
  }

  private static String signal(SignalOptions signal) {
    List<String> steps = new ArrayList<>();
    if (signal.resample() > 0) {
      steps.add("resampled to " + Text.number(signal.resample()) + " Hz");
    }
    if (signal.averageReference()) {
      steps.add("re-referenced to the average");
    }
    if (signal.notch() > 0) {
      steps.add("notch-filtered at " + Text.number(signal.notch()) + " Hz");
    }
    if (signal.high() > 0) {
      steps.add(
          Text.format(
              "filtered to %s-%s Hz (zero-phase Butterworth, order %d)",
              Text.number(signal.low()), Text.number(signal.high()), signal.order()));
    }
    if (signal.lowPass() > 0) {
      steps.add("low-passed at " + Text.number(signal.lowPass()) + " Hz");
    }
    String cut =
        signal.segment() == 0
            ? "taken whole"
            : Text.format(
                "cut into %s s segments with %.0f%% overlap",
                Text.number(signal.segment()), 100 * signal.overlap());
    return "Recordings were "
        + String.join(", ", steps)
        + (steps.isEmpty() ? "" : " and ")
        + cut
        + ". "
        + (signal.reject() > 0
            ? "Segments above " + Text.number(signal.reject()) + " peak to peak were rejected. "
            : "");
  }
}
