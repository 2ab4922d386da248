package org.topofm.input.recording.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.io.Binary;
import org.topofm.core.io.Npy;
import org.topofm.input.recording.RawRecording;
import org.topofm.input.recording.ReadOptions;

/** One NumPy array of one or two dimensions. */
final class NpyFormat implements Format {
  @Override
  public List<String> extensions() {
    return List.of("npy");
  }

  @Override
  public boolean recognises(byte[] head) {
    return Npy.matches(head);
  }

  @Override
  public RawRecording read(Path file, ReadOptions options) throws IOException {
    Npy header = Npy.parse(file, Binary.head(file, 1 << 16), Files.size(file));
    long[] shape = header.shape();
    if (shape.length < 1 || shape.length > 2) {
      throw new BadInputException(
          file,
          "the array has " + shape.length + " dimensions",
          "save one of samples x channels, or channels x samples");
    }
    long columns = shape.length == 2 ? shape[1] : 1;
    boolean inRows = RawRecording.channelsInRows(file, shape[0], columns, options);
    RawRecording.checkSize(file, inRows ? shape[0] : columns, inRows ? columns : shape[0]);
    return FlatSamples.recording(
        file,
        header.offset(),
        header.type(),
        header.order(),
        (int) (inRows ? shape[0] : columns),
        inRows ? columns : shape[0],
        inRows == header.fortran(),
        c -> 1);
  }
}
