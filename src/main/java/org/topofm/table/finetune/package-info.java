/**
 * Fine-tuning on a cohort's maps. {@link org.topofm.table.finetune.TuningJob#run} trains once and
 * writes weights; {@link org.topofm.table.finetune.FoldTuner#forFold} trains inside one fold of a
 * study.
 */
package org.topofm.table.finetune;
