/** The command line: arguments in, calls to the other packages, text out. Internal. */
package org.topofm.cli;
