package org.topofm.model.evaluate;

import org.topofm.core.Keyed;

/** What is counted, or assigned to folds. */
public enum Level implements Keyed {
  SUBJECT,
  TRIAL,
  SEGMENT
}
