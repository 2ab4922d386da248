package org.topofm.api;

import java.util.List;

/**
 * One division of a cohort's subjects. None of those that it tests, nor a copy of a recording of
 * theirs, is among those that train.
 */
public record Fold(List<String> train, List<String> test) {}
