package org.topofm.input.recording.format;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.topofm.core.io.Binary;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** Reads MAT versions 5 to 7 with the MAT File Library. */
final class Mat5Reader {
  private Mat5Reader() {}

  static void read(Path file, MatContent content) throws IOException {
    checkSizes(file);
    try (Source source = Sources.openFile(file.toFile());
        MatFile mat =
            Mat5.newReader(source)
                .setBufferAllocator(new HeapBuffers(Files.size(file)))
                .readMat()) {
      for (MatFile.Entry entry : mat.getEntries()) {
        visit(entry.getName(), entry.getValue(), 0, content);
      }
    }
  }

  /** Each variable states its length, and the last must end where the file does. */
  private static void checkSizes(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer tag = ByteBuffer.allocate(8);
      tag.order(
          Binary.read(channel, 126, 1, tag).get(0) == 'I' ? LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      long at = 128;
      while (at + 8 <= channel.size()) {
        at += 8 + Integer.toUnsignedLong(Binary.read(channel, at, 8, tag).getInt(4));
      }
      if (at > channel.size()) {
        throw new EOFException();
      }
    }
  }

  private static void visit(String name, Array array, int depth, MatContent content) {
    if (depth > MatContent.DEPTH) {
      return;
    }
    if (array instanceof Char text) {
      for (int row = 0; row < Math.max(1, text.getNumRows()); row++) {
        content.add(name, text.getNumElements() == 0 ? "" : text.getRow(row));
      }
    } else if (array instanceof Matrix matrix
        && !(array instanceof Sparse)
        && !matrix.isComplex()) {
      int count = matrix.getNumElements();
      // Reading the last value first shows that the data is there before the copy is allocated.
      double last = count == 0 ? 0 : matrix.getDouble(count - 1);
      double[] values = new double[count];
      Arrays.setAll(values, i -> i == count - 1 ? last : matrix.getDouble(i));
      content.add(name, Block.of(matrix.getDimensions(), values));
    } else if (array instanceof Cell cell) {
      for (int i = 0; i < cell.getNumElements(); i++) {
        visit(name, cell.get(i), depth + 1, content);
      }
    } else if (array instanceof Struct struct) {
      for (String field : struct.getFieldNames()) {
        for (int i = 0; i < struct.getNumElements(); i++) {
          visit(MatContent.child(name, field), struct.get(field, i), depth + 1, content);
        }
      }
    }
  }

  /** Refuses an array larger than deflate could have packed into the file. */
  private record HeapBuffers(long fileSize) implements us.hebi.matlab.mat.format.BufferAllocator {
    @Override
    public ByteBuffer allocate(int bytes) {
      if (bytes > fileSize * 1032) {
        throw new IllegalArgumentException("array larger than its file");
      }
      return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {}
  }
}
