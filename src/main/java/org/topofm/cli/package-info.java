/**
 * The command line, a class a command: {@code Main.run(out, err, arguments)} gives the exit code.
 */
package org.topofm.cli;
