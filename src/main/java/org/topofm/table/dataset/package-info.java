/**
 * From a cohort to a pipeline's table, with a row a segment.
 *
 * <pre>{@code
 * StudyCohort cohort = StudyCohort.enrol(data, null, pipelines, positive, encoders, workspace);
 * FeatureTable table = new TableBuilder(cohort, encoders, workspace).build(pipeline);
 * }</pre>
 */
package org.topofm.table.dataset;
