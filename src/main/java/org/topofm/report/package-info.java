/**
 * A study in numbers, words and figures. {@code Statistics.of}, {@code Views.of} and {@code
 * Descriptions.of} make the content, and {@code StudyFiles} and {@code Report.write} its files.
 */
package org.topofm.report;
