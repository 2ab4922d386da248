package org.topofm.feature;

import java.util.List;

/**
 * One column of a feature table.
 *
 * @param channels the electrodes that it comes from: one, a pair, or none for an embedding
 */
public record Column(String name, String feature, List<String> channels) {}
