package org.topofm.api;

import java.nio.file.Path;
import java.util.List;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.study.bundle.Bundle;
import org.topofm.study.config.ReadFlag;
import org.topofm.study.config.ReadRequest;
import org.topofm.table.archive.Archive;
import org.topofm.table.extract.CheckedCohort;
import org.topofm.table.extract.Workspace;

/** Recordings that have been read and checked: one, a folder, a manifest or a Parquet folder. */
public final class EegData {
  final ReadRequest request;
  final ReadRequest.Opened opened;
  final CheckedCohort data;
  final Path source;

  /** A channel that some files mark as bad passes here, since a config may still rebuild it. */
  EegData(Path source, ReadRequest request, Workspace workspace) {
    this.source = source;
    this.request = request;
    opened = request.open(source, workspace);
    data =
        opened.checked(
            !request.has(ReadFlag.SHARED_CHANNELS) && !request.has(ReadFlag.SKIP_BAD), workspace);
  }

  /** The recordings as a model takes them: read again at its events, if it has some. */
  Cohort cohortFor(Bundle model, Workspace workspace) {
    return model.events().given() && !Archive.isAt(source)
        ? CohortReader.read(source, request.forModel(model.events()), workspace.workers())
        : opened.checked(model.recipe().signal().cleaning().repair(), workspace).cohort();
  }

  public List<String> subjects() {
    return data.cohort().subjects();
  }

  /** The class names in alphabetical order. */
  public List<String> classes() {
    return data.cohort().classes();
  }

  /** The channels that the analysis uses. */
  public List<String> channels() {
    return data.channels();
  }
}
