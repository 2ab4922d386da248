/**
 * A study's numbers as words, figures and files: {@code StudyFiles} writes the tables, and {@code
 * Report.write} the page.
 */
package org.topofm.result.report;
