/** The public interface for features of your own. It stays compatible between releases. */
package org.topofm.spi;
