/**
 * Electrode names and places: {@code Electrodes.resolve("EEG T3-REF")} gives T7, and {@code
 * Layout.of("full")} its cell.
 */
package org.topofm.montage;
