package org.topofm.model.learn;

import java.util.function.Supplier;

/**
 * One inner split of some training rows, by their positions.
 *
 * @param rows all of them, after fold steps that saw no label of the {@code held} ones. Where no
 *     step reads labels, every inner fold has the same rows, and so shares their kernel matrix.
 */
public record InnerFold(Supplier<LabelledRows> rows, int[] train, int[] held) {}
