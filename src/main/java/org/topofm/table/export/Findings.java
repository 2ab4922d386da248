package org.topofm.table.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.topofm.core.Progress;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.model.pipeline.Recipe;
import org.topofm.table.extract.Clipping;
import org.topofm.table.extract.Losses;
import org.topofm.table.extract.RecordingFeatures;

/** Gathers what an export's recordings lose and where they clip, and says it at the end. */
public final class Findings {
  private final Exporter export;
  private final List<Losses.Loss> losses = Collections.synchronizedList(new ArrayList<>());
  private final List<Clipping> clipping = Collections.synchronizedList(new ArrayList<>());

  public Findings(Exporter export) {
    this.export = export;
  }

  /** A recording's features. It is read once for both, and not kept. */
  public RecordingFeatures extract(CohortEntry given, Progress progress) {
    CohortEntry entry = given.keptOpen();
    Recipe recipe = export.extractor().recipe();
    RecordingFeatures extracted = export.extractor().extract(entry, progress);
    losses.add(Losses.Loss.of(extracted));
    clipping.add(
        Clipping.of(
            entry,
            recipe.channels(),
            recipe.signal().cleaning().crop(),
            export.workspace().store()));
    return extracted.of(given);
  }

  /** Says it, and refuses an export whose {@code count} of rows or maps is 0. */
  public void tell(long count) {
    new Losses(losses).tell(export.workspace());
    Clipping.tell(clipping, export.workspace());
    if (losses.stream().anyMatch(loss -> loss.rebuiltChannels() > 0)) {
      export
          .workspace()
          .warn(
              "Exported values show which channels were rebuilt, and covariances plainly so. If one"
                  + " class has more of them, a model can learn that; a study fills them in from"
                  + " each fold's training recordings instead.");
    }
    export.requireSome(count);
  }
}
