/**
 * Validation protocols, metrics, and the statistics on them. Every interval resamples subjects,
 * never segments. Internal.
 */
package org.topofm.evaluate;
