/**
 * A study's numbers. {@code Statistics.of} measures its predictions, and {@code Views.of} gives the
 * data of its pictures.
 */
package org.topofm.result.analysis;
