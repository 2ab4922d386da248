/**
 * The public Java API; start at {@link org.topofm.api.Topofm}. This package, {@code org.topofm.spi}
 * and {@link org.topofm.core.BadInputException} stay compatible between releases. Every other class
 * is internal, even where Java calls it public.
 */
package org.topofm.api;
