/**
 * The checks on a study's headline, a class each. {@link org.topofm.study.control.Controls#run}
 * hands each the {@link org.topofm.study.control.Evidence}, and gets clear, doubt or untested.
 */
package org.topofm.study.control;
