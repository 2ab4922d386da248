/**
 * Computed tables by a digest of all they depend on: {@code store.computeIfAbsent(key, compute)}.
 */
package org.topofm.core.cache;
