/** Finds, fetches and reads weights: {@code WeightStore.standard(listener).load(name, null)}. */
package org.topofm.network.weights;
