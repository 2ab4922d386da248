package org.topofm.cli;

import org.topofm.network.engine.BackendRequest;

/** A command that may run a network, and can say so before it starts. */
interface NetworkCommand {
  BackendRequest request();
}
