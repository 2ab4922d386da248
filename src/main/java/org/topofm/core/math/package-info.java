/**
 * Static helpers on arrays, such as {@code Matrices.gram(rows)} and {@code Seeds.of(seed, fold)}.
 * No result depends on the thread count.
 */
package org.topofm.core.math;
