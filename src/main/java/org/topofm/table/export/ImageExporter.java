package org.topofm.table.export;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.topofm.core.Progress;
import org.topofm.map.topomap.Images;
import org.topofm.network.Encoder;
import org.topofm.table.extract.ImageSet;
import org.topofm.table.extract.Workspace;

/** The {@code embed} command on image files. */
public final class ImageExporter {
  private static final int WINDOW = 1024;

  private ImageExporter() {}

  /**
   * Writes a row an image, and returns the row count. {@code shorterSide} is as in {@link
   * Images#read}.
   */
  public static long embeddings(
      Workspace workspace, ImageSet images, Encoder encoder, int shorterSide, Path file, Per per) {
    List<ImageSet.Item> items = images.items();
    try (EmbeddingFile target =
            new EmbeddingFile(
                file, RowNames.header(List.of(RowNames.FILE)), List.of(""), per, encoder);
        Progress progress = workspace.start("embedding", items.size(), "images")) {
      for (int from = 0; from < items.size(); from += WINDOW) {
        List<ImageSet.Item> window = items.subList(from, Math.min(items.size(), from + WINDOW));
        float[][] rows =
            encoder.embed(
                window.size(),
                i -> Images.read(window.get(i).file(), shorterSide, encoder.side()),
                workspace.workers(),
                workspace.embedding(encoder, progress));
        for (int i = 0; i < rows.length; i++) {
          ImageSet.Item item = window.get(i);
          Path name =
              Files.isDirectory(images.source())
                  ? images.source().relativize(item.file())
                  : item.file();
          target.add(
              List.of(
                  item.subject(), item.label(), item.recording(), item.segment(), name.toString()),
              rows[i]);
        }
      }
      return target.commit(null);
    }
  }
}
