package org.topofm.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.topofm.core.cache.Store;
import org.topofm.core.io.AtomicFile;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.network.engine.BackendRequest;
import org.topofm.network.engine.EngineOptions;
import org.topofm.study.bundle.Bundle;
import org.topofm.study.bundle.BundleFile;
import org.topofm.study.bundle.Predictor;
import org.topofm.study.config.ReadFlag;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    description = "Apply a model bundle to recordings. This is not a diagnosis.",
    footer = {"%nExample:", "  topofm predict model.topofm new-recordings/ --out predictions.csv"})
final class PredictCommand implements Runnable, NetworkCommand {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A bundle from 'topofm train'.")
  private Path model;

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "A recording, a folder or a manifest; no labels are needed.")
  private Path source;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.csv",
      description = "The file to write.")
  private Path out;

  @Option(names = "--segments", description = "Write a row a segment, not a subject or trial.")
  private boolean segments;

  @Mixin private final DataFlags data = new DataFlags();
  @Mixin private final NetworkFlags network = new NetworkFlags();
  @Mixin private final CommonFlags common = new CommonFlags();

  @Override
  public BackendRequest request() {
    return network.request(BundleFile.read(model));
  }

  @Override
  public void run() {
    Bundle stored = BundleFile.read(model);
    Bundle bundle = stored.with(data.request().cleaned(stored.recipe().signal()));
    Workspace workspace = common.workspace(Store.NONE);
    EngineOptions engine = NetworkFlags.start(network.request(stored), workspace);
    Cohort cohort =
        CohortReader.read(source, data.request().forModel(bundle.events()), workspace.workers());
    AtomicFile.checkWritable(
        out, Stream.concat(Stream.of(model.toString()), data.request().inputs(cohort)));
    Predictor predictor = new Predictor(bundle, workspace);
    List<Predictor.RecordingScores> scored =
        predictor.score(
            cohort,
            data.request().has(ReadFlag.SKIP_BAD),
            needed -> network.needed(needed, workspace),
            engine);
    Level level = bundle.level(cohort);
    predictor.write(out, scored, segments ? Level.SEGMENT : level, cohort.eventColumns());
    common.print(
        "Wrote predictions for %d %ss to %s. %s",
        predictor.by(level, scored).size(), level.key(), out, Bundle.NOTICE);
  }
}
