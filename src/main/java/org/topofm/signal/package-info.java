/**
 * Filters, resampling and segments. {@link org.topofm.signal.Segmenter} applies the steps of a
 * {@link org.topofm.signal.SignalOptions}. Internal.
 */
package org.topofm.signal;
