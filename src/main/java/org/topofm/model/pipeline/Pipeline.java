package org.topofm.model.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Regressor;
import org.topofm.model.evaluate.Evaluation;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.learn.step.Adjustment;
import org.topofm.model.learn.step.FoldStep;
import org.topofm.model.learn.step.SpatialFilters;
import org.topofm.model.learn.step.Standardisation;

/** One way from a recording to a class, and the protocols that score it. */
public record Pipeline(String name, Inputs inputs, Learning learning, List<Protocol> protocols) {
  public boolean deep() {
    return inputs.blocks().stream().anyMatch(Inputs.Block::deep);
  }

  /**
   * Imported features may be of either kind, so they count as one only if the name starts with it.
   * Covariates alone are neither.
   */
  public Evaluation.Kind kind() {
    if (deep()) {
      return Evaluation.Kind.DEEP;
    }
    if (imported().isEmpty()) {
      return inputs.blocks().stream().anyMatch(Inputs.Block::computed)
          ? Evaluation.Kind.HANDCRAFTED
          : Evaluation.Kind.NEITHER;
    }
    return Stream.of(Evaluation.Kind.values())
        .filter(kind -> name.startsWith(kind.key() + "-"))
        .findFirst()
        .orElse(Evaluation.Kind.NEITHER);
  }

  /** The files of its imported blocks. */
  public List<String> imported() {
    return inputs.named(Inputs.Block.Kind.IMPORTED);
  }

  /** The covariates that some pipelines adjust for, or take as columns. */
  public static List<String> covariates(List<Pipeline> pipelines) {
    return pipelines.stream()
        .flatMap(
            each ->
                Stream.concat(
                    each.inputs.named(Inputs.Block.Kind.COVARIATES).stream(),
                    each.learning.adjust().stream()))
        .distinct()
        .toList();
  }

  /** Whether each fold fits norms, and scales by them. */
  public boolean fitsNorms() {
    return inputs.recipe().maps().unfitted()
        && inputs.blocks().stream().anyMatch(Inputs.Block::scaled);
  }

  /** Whether each fold changes the network. */
  public boolean finetunes() {
    return !inputs.finetune().isEmpty();
  }

  /** Whether each fold embeds its own maps, which depend on its subjects but on no label. */
  public boolean redraws() {
    return deep() && fitsNorms() && !finetunes();
  }

  public SignalOptions signal() {
    return inputs.recipe().signal();
  }

  public Network network() {
    return inputs.recipe().network();
  }

  public Pipeline with(Recipe other) {
    return with(inputs.with(other));
  }

  public Pipeline named(String other) {
    return new Pipeline(other, inputs, learning, protocols);
  }

  public Pipeline with(Inputs other) {
    return new Pipeline(name, other, learning, protocols);
  }

  public Pipeline with(Learning other) {
    return new Pipeline(name, inputs, other, protocols);
  }

  public Pipeline under(List<Protocol> others) {
    return new Pipeline(name, inputs, learning, others);
  }

  /** The same with its first classifier alone, under one protocol. */
  public Pipeline narrowed(Protocol protocol) {
    return new Pipeline(name, inputs, learning.first(), List.of(protocol));
  }

  /**
   * What each fold fits ahead of the classifiers, in order. {@code regressors} holds those that it
   * adjusts for.
   */
  public List<FoldStep> steps(List<Regressor> regressors) {
    List<FoldStep> steps = new ArrayList<>();
    if (learning.ranking() != null) {
      steps.add(learning.ranking());
    }
    if (learning.cspPairs() > 0) {
      steps.add(SpatialFilters.step(learning.cspPairs()));
    }
    if (!learning.adjust().isEmpty()) {
      steps.add(
          Adjustment.step(
              regressors.stream().filter(each -> learning.adjust().contains(each.name())).toList(),
              block -> inputs.blocks().get(block).kind() != Inputs.Block.Kind.COVARIATES));
    }
    if (learning.selects()) {
      steps.add(learning.selection());
    }
    steps.add(
        Standardisation.step(inputs.blocks().stream().mapToDouble(Inputs.Block::weight).toArray()));
    return steps;
  }
}
