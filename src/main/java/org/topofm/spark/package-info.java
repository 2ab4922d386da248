/**
 * The stages on Apache Spark, which the cluster provides. {@link org.topofm.spark.SparkJob} runs on
 * the driver. Internal.
 */
package org.topofm.spark;
