/**
 * Electrode names and places. {@code Electrodes.resolve("EEG T3-REF")} gives T7, {@code
 * Montage.of(channels, measured)} its place on the sphere, and {@code Layout.of("full")} its cell.
 */
package org.topofm.input.montage;
