package org.topofm.table.export;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.topofm.core.Groups;
import org.topofm.core.Progress;
import org.topofm.core.math.Floats;
import org.topofm.input.cohort.Level;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.recording.Event;
import org.topofm.map.topomap.Images;
import org.topofm.model.pipeline.Origin;
import org.topofm.network.Encoder;
import org.topofm.table.extract.Encoders;
import org.topofm.table.extract.FitCheck;
import org.topofm.table.extract.Workspace;

/** The {@code embed} command on image files. */
public final class ImageExporter {
  private static final int WINDOW = 1024;

  private ImageExporter() {}

  /** Writes a row an image, and returns the row count. */
  public static long embeddings(
      Workspace workspace,
      ImageSet images,
      ExportProvenance asked,
      Encoders encoders,
      Path file,
      Per per) {
    Origin origin = images.origin(asked.origin().recipe());
    ExportProvenance provenance = asked.with(encoders.embedding(origin, workspace));
    new FitCheck(provenance.origin(), List.of(), workspace).check(provenance.origin().fits());
    Encoder encoder = encoders.of(origin.recipe());
    int shorterSide = encoders.backbone(origin.recipe().network()).scaling().shorterSide();
    List<ImageSet.Item> items = images.items();
    List<String> events =
        items.stream().anyMatch(item -> item.listed().containsKey("onset"))
            ? Event.COLUMNS
            : List.of();
    boolean mixed =
        Groups.inOrder(items, item -> item.id().name()).values().stream()
            .anyMatch(same -> same.stream().map(ImageSet.Item::id).distinct().count() > 1);
    per.check(mixed ? Level.TRIAL : Level.SUBJECT);
    Set<String> seen =
        provenance.seenAmong(
            items,
            fitted -> fitted.among(images.byName(), ImageSet.Item::names, ImageSet.Item::digests),
            item -> item.id().subject(),
            workspace);
    MatrixShape shape =
        new MatrixShape(
            RowNames.header(RowNames.joined(List.of(RowNames.FILE), events)),
            List.of(RowNames.START, RowNames.SEEN),
            encoder.columns(""),
            true);
    try (MatrixFile target = new MatrixFile(file, shape, per);
        Progress progress = workspace.start("embedding", items.size(), "images")) {
      for (int from = 0; from < items.size(); from += WINDOW) {
        List<ImageSet.Item> window = items.subList(from, Math.min(items.size(), from + WINDOW));
        float[][] rows =
            encoder.embed(
                window.size(),
                i -> Images.read(window.get(i).file(), shorterSide, encoder.side(), workspace),
                workspace.workers(),
                workspace.embedding(encoder, progress));
        for (int i = 0; i < rows.length; i++) {
          ImageSet.Item item = window.get(i);
          RecordingId id = item.id();
          Path name =
              Files.isDirectory(images.source())
                  ? images.source().relativize(item.file())
                  : item.file();
          target.add(
              RowNames.joined(
                  List.of(id.subject(), id.label(), id.name(), item.segment(), name.toString()),
                  events.stream().map(item::cell).toList()),
              List.of(item.cell(RowNames.START), String.valueOf(seen.contains(id.subject()))),
              Floats.widen(rows[i]));
        }
      }
      Map<String, Object> more = new HashMap<>(Exporter.describe(encoder));
      more.put("images", images.digest());
      return target.commit(provenance, more);
    }
  }
}
