package org.topofm.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topofm.core.io.AtomicFile;
import org.topofm.network.engine.BackendRequest;
import org.topofm.study.bundle.Bundle;
import org.topofm.study.bundle.BundleFile;
import org.topofm.study.bundle.BundleTrainer;
import org.topofm.study.config.Config;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description = "Fit one pipeline on all the data, and keep it as a model bundle.",
    footer = {"%nExample:", "  topofm train recommended --data recordings/ --out model.topofm"})
final class TrainCommand implements Runnable, NetworkCommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE.topofm",
      description = "The bundle to write.")
  private Path out;

  @Option(
      names = "--pipeline",
      paramLabel = "NAME",
      description = "The pipeline to fit (default: the config's first).")
  private @Nullable String pipeline;

  @Mixin private final StudyFlags study = new StudyFlags();

  @Override
  public BackendRequest request() {
    return study.network.request(List.of(study.config().pipeline(pipeline)));
  }

  @Override
  public void run() {
    Config config = study.config();
    Workspace workspace = study.workspace();
    try (Encoders encoders = study.network.encoders(request(), workspace)) {
      CheckedCohort data = study.load(workspace);
      AtomicFile.checkWritable(out, study.data.request().inputs(data.cohort()));
      Bundle bundle = BundleTrainer.train(config, pipeline, data, encoders, workspace);
      BundleFile.write(out, bundle);
      bundle.describe().forEach(study.common.out()::println);
      study.common.out().println("Wrote " + out);
    }
  }
}
