/**
 * Pictures for people: {@code new Drawing(width, height, painter)} gives a PNG and an SVG, and a
 * {@code Head} paints scalp maps in a {@code ColourScale}.
 */
package org.topofm.map.figure;
