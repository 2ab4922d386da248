/**
 * Files to recordings and cohorts. {@link org.topofm.recording.format.Recordings#read} opens one
 * file of any format, and {@link org.topofm.cohort.Cohorts#read} a folder, manifest or BIDS
 * dataset. Internal.
 */
package org.topofm.recording;
