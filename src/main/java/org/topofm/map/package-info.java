/** Pictures of features: for the network, and for people. */
package org.topofm.map;
