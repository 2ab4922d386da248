/**
 * Channel values to pictures: {@code options.renderer(channels).draw(scaled, side)}, on a row of
 * {@code options.scale(feature, rows)}.
 */
package org.topofm.map.topomap;
