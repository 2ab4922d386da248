/**
 * Fine-tunes ResNet-18: {@code FrozenStages.run} prepares the input, and {@code FineTuner.run}
 * trains.
 */
package org.topofm.network.train;
