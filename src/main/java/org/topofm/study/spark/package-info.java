/** The stages on Spark: {@code SparkJob.run} on the driver, {@code SparkTasks} on executors. */
package org.topofm.study.spark;
