package org.topofm.model.design;

import org.topofm.input.cohort.Traits;

/**
 * One recording of a study, and whose it is.
 *
 * @param number its position in the cohort
 * @param covariates what its tables and its file say of it
 * @param group recordings of one group are never split between subjects' folds: a subject's, a
 *     namesake's, and those of subjects who share a recording
 * @param original the number of the first of the recordings that are copies of it, whole or in
 *     part; else its own
 * @param external whether it belongs to the separate test cohort
 */
public record Member(
    int number,
    String recording,
    String subject,
    String batch,
    Traits covariates,
    int group,
    int original,
    boolean external) {}
