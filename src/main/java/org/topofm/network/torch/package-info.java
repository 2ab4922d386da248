/**
 * The torch engine, on LibTorch: {@code LibTorch} is the way in. Only the builds with the profile
 * {@code torch} or {@code checks} compile this package.
 */
package org.topofm.network.torch;
