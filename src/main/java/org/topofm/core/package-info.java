/**
 * What every stage shares: errors, threads, safe files, small formats and the one matrix helper.
 * Internal.
 */
package org.topofm.core;
