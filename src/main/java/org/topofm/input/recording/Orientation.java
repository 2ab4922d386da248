package org.topofm.input.recording;

import org.topofm.core.Keyed;

/** Where a table that does not name its channels keeps them. */
public enum Orientation implements Keyed {
  AUTO,
  ROWS,
  COLUMNS,
  /** One column that holds the channels in turn. */
  BLOCKS,
  /** A folder is a recording, with a text file a channel. */
  FILES
}
