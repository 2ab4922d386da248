package org.topofm.api;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topofm.core.BadInputException;
import org.topofm.core.Listener;
import org.topofm.core.Workers;
import org.topofm.core.cache.DiskStore;
import org.topofm.core.cache.Store;
import org.topofm.feature.signal.SignalOptions;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.Level;
import org.topofm.model.design.Design;
import org.topofm.model.evaluate.Protocol;
import org.topofm.model.learn.ClassWeights;
import org.topofm.model.learn.classifier.ClassifierType;
import org.topofm.model.pipeline.Fit;
import org.topofm.model.pipeline.Inputs;
import org.topofm.model.pipeline.Learning;
import org.topofm.model.pipeline.Network;
import org.topofm.model.pipeline.Origin;
import org.topofm.model.pipeline.Pipeline;
import org.topofm.network.InputScaling;
import org.topofm.network.engine.Backbones;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.engine.Device;
import org.topofm.network.engine.EngineOptions;
import org.topofm.network.weights.Backbone;
import org.topofm.network.weights.WeightStore;
import org.topofm.study.bundle.Bundle;
import org.topofm.study.bundle.BundleFile;
import org.topofm.study.bundle.Predictor;
import org.topofm.study.config.Config;
import org.topofm.study.config.ExportRequest;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;
import org.topofm.study.config.RecipeRequest;
import org.topofm.table.dataset.StudyCohort;
import org.topofm.table.export.ExportProvenance;
import org.topofm.table.export.Exporter;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;

/** What a {@link Topofm} works with: its threads, cache, network and settings. */
final class Work {
  private final Workers workers;
  private final Store store;
  private final @Nullable String weights;
  final Encoders encoders;
  final Optional<Origin> supplied;
  final ReadRequest always;
  private final RecipeRequest recipe;
  private final @Nullable Path norms;
  private final boolean rejectOutliers;

  Work(Topofm.Builder builder) {
    weights = builder.weights;
    String layer = builder.layer;
    InputScaling scaling = builder.scaling;
    workers = new Workers(builder.threads);
    store = new DiskStore(builder.cache, Listener.LOG);
    EngineOptions engine =
        Device.select(
            new BackendRequest(
                builder.engine,
                builder.device,
                BackendRequest.Work.TRAINS,
                () -> Backbones.isOnnxModel(weights, layer),
                1),
            Listener.LOG);
    encoders = new Encoders(() -> Backbones.load(weights, layer, scaling, Listener.LOG), engine);
    supplied = Origin.suppliedBy(weights);
    always = builder.always;
    rejectOutliers = builder.rejectOutliers;
    recipe = builder.recipe.with("signal.reject", rejectOutliers ? "auto" : null);
    norms = builder.norms;
  }

  <T> List<T> applied(
      Path model,
      EegData data,
      Level wanted,
      BiFunction<Predictor.Decision, Map<String, Double>, T> answer) {
    Bundle stored = BundleFile.read(model);
    Bundle bundle = stored.with(sifted(data.request.cleaned(stored.recipe().signal())));
    Workspace workspace = workspace();
    Cohort cohort = data.cohortFor(bundle, workspace);
    Level level = bundle.level(cohort);
    if (level != wanted) {
      throw new BadInputException(
          cohort.source(),
          "the model classes its " + level.key() + "s",
          "call " + (level == Level.TRIAL ? "predictTrials" : "predict"));
    }
    Predictor predictor = new Predictor(bundle, workspace);
    return predictor
        .by(
            level,
            predictor.score(
                cohort, data.request.has(ReadFlag.SKIP_BAD), this::needed, encoders.engine()))
        .stream()
        .map(each -> answer.apply(each, Results.shares(each, bundle.classes())))
        .toList();
  }

  /** The given weights, read where a bundle's model read them. */
  private Backbone needed(Network stored) {
    Backbone given = encoders.backbone(Network.DEFAULT);
    return given.layer().equals(stored.layer())
        ? given
        : WeightStore.standard(Listener.LOG).load(weights, stored.layer(), stored.scaling());
  }

  Config load(StudyOptions options, EegData data) {
    return options
        .request()
        .load(data.request, supplied)
        .mapped(each -> each.with(each.inputs().with(sifted(each.signal()))));
  }

  /** Some signal steps, with the builder's rejection of outliers. */
  private SignalOptions sifted(SignalOptions steps) {
    return steps.with(steps.cleaning().plus(false, rejectOutliers));
  }

  Workspace workspace() {
    return new Workspace(workers, store, Listener.LOG);
  }

  List<Fold> folds(EegData data, Protocol protocol, long seed) {
    if (protocol.folds() < 2) {
      throw new BadInputException(
          "folds", protocol.folds() + " is no count of folds", "give 2 or more");
    }
    Workspace workspace = workspace();
    Origin origin = origin(data.request, supplied, true, List.of());
    Pipeline bare =
        new Pipeline(
            "folds",
            new Inputs(List.of(), origin.recipe(), List.of()),
            Learning.plain(ClassifierType.SVM, ClassWeights.NONE),
            List.of(protocol));
    StudyCohort cohort =
        StudyCohort.enrol(
            data.opened.checked(false, workspace), null, List.of(bare), "", encoders, workspace);
    List<Fit> fits =
        Stream.concat(
                origin.fits().stream(),
                weights == null
                    ? Stream.empty()
                    : Fit.of(encoders.backbone(Network.DEFAULT)).stream())
            .toList();
    Design design =
        cohort.after(cohort.design(), String.valueOf(norms == null ? weights : norms), fits);
    Function<int[], List<String>> subjects =
        rows ->
            Arrays.stream(rows).mapToObj(row -> design.member(row).subject()).distinct().toList();
    return protocol.splits(design, seed).stream()
        .map(split -> new Fold(subjects.apply(split.train()), subjects.apply(split.test())))
        .toList();
  }

  Origin origin(ReadRequest reading, Optional<Origin> brought, boolean drawn, List<String> names) {
    return new ExportRequest(null, null, names, recipe, norms).origin(brought, drawn, reading);
  }

  /**
   * With no names it takes those that tuned weights have {@code brought}, or else the usual sets.
   */
  Exporter exporter(EegData data, Optional<Origin> brought, boolean drawn, String... names) {
    Workspace workspace = workspace();
    ExportProvenance asked =
        new ExportProvenance(
            origin(data.request, brought, drawn, List.of(names)), data.request.stored(data.source));
    return Exporter.of(asked, drawn, data.opened.checked(false, workspace), workspace);
  }
}
