/**
 * A study's files: tables, figures and the page. All of it is drawn from {@link
 * org.topofm.report.ReportContent}. Internal.
 */
package org.topofm.report;
