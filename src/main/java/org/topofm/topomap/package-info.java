/**
 * Channel values to 9x9 grids and 224x224 jet pictures: scale with {@link
 * org.topofm.topomap.MapOptions}, place with {@link org.topofm.montage.Layout}. Internal.
 */
package org.topofm.topomap;
