/**
 * Who and what a study's rows are. The {@link org.topofm.model.design.Design} alone permutes labels
 * and resamples subjects, so every statistic has the same idea of the study.
 */
package org.topofm.model.design;
