/**
 * Runs a config on a cohort. {@link org.topofm.study.Study} is the way in; {@link
 * org.topofm.study.Lab} holds what its steps share. Internal.
 */
package org.topofm.study;
