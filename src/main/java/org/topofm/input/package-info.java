/** From files to a cohort: electrodes, then one recording, then whose each is. */
package org.topofm.input;
