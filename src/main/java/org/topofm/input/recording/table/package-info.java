/**
 * Text tables however they were saved. {@code HeadedTable.find(file, keys)} reads a small one, and
 * {@code TableShape.of} and then {@code SampleTable.read} one of samples.
 */
package org.topofm.input.recording.table;
