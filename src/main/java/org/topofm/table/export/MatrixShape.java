package org.topofm.table.export;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.List;
import org.topofm.core.io.Npy;
import org.topofm.core.io.NumberType;
import org.topofm.core.math.Floats;

/**
 * The headings of an export.
 *
 * @param names of what says whose a row is
 * @param facts of what else is known of a row, which only a matrix's table of rows holds. The first
 *     is its start.
 * @param embedded whether the values are embeddings, in float32; features keep float64
 */
record MatrixShape(List<String> names, List<String> facts, List<String> columns, boolean embedded) {
  /**
   * The shortest text that reads back as the value. Java 17's own conversion is several times
   * slower.
   */
  String text(double value) {
    return embedded
        ? NumberOutput.toString((float) value, true)
        : NumberOutput.toString(value, true);
  }

  NumberType type() {
    return embedded ? NumberType.F4 : NumberType.F8;
  }

  byte[] bytes(double[] row) {
    return embedded ? Npy.bytes(Floats.narrow(row)) : Npy.bytes(row);
  }
}
