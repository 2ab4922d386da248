/**
 * What a raw recording shows besides its features: its faults and spectrum, its nuisance values,
 * and a signature of whose it is.
 */
package org.topofm.feature.profile;
