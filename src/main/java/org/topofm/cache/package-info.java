/** Stores of computed tables, addressed by a digest of everything that they depend on. Internal. */
package org.topofm.cache;
