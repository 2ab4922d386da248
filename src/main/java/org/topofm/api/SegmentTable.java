package org.topofm.api;

import java.util.List;

/** Features or embeddings, with a row a segment. */
public record SegmentTable(List<String> columns, List<Row> rows) {
  /** One segment, counted from 0 within its recording. */
  public record Row(String subject, String label, String recording, int segment, double[] values) {}
}
