package org.topofm.input.recording.format;

import java.util.List;

/**
 * What one device's text files look like. {@link TextDevices} holds the facts.
 *
 * @param sign matches a file's {@link DeviceText#description}
 * @param columns where its columns' names come from
 * @param eeg matches the names of the EEG columns; its first group is the channel's label
 * @param time the name of the column of stamps, or empty
 * @param stated finds the rate in the description, in its first group
 * @param nominal the rate if none is stated and the stamps agree; 0 if it has no one rate
 * @param microvolts in one stored unit
 */
record TextDevice(
    String name,
    String sign,
    Columns columns,
    String eeg,
    String time,
    String stated,
    double nominal,
    double microvolts) {
  /** The names of a table's columns, from its description, its own header and its width. */
  interface Columns {
    List<String> of(String description, List<String> header, int width);
  }
}
