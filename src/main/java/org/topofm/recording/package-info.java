/**
 * Files to recordings and cohorts. {@link org.topofm.recording.format.RecordingReader#read} opens
 * one file of any format, and {@link org.topofm.cohort.CohortReader#read} a folder, manifest or
 * BIDS dataset. Internal.
 */
package org.topofm.recording;
