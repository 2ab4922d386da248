/**
 * Who and what a study's rows are. The {@link org.topofm.design.Design} alone permutes labels and
 * resamples subjects, so every statistic has the same idea of the study.
 */
package org.topofm.design;
