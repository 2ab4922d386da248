/**
 * Trained models: fitting one on a whole cohort, keeping it in one file, and applying it. Internal.
 */
package org.topofm.bundle;
