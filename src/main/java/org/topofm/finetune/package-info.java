/**
 * Fine-tuning on a cohort's maps. {@link org.topofm.finetune.TuningJob#run} trains once and writes
 * weights; {@link org.topofm.finetune.FoldTuner#forFold} trains inside one fold of a study.
 */
package org.topofm.finetune;
