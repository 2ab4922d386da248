/**
 * What every stage shares. Throw a {@code BadInputException(where, cause, fix)} for anything that a
 * user can mend, tell a {@code Listener} of progress, and loop with {@code workers.map(count,
 * body)}.
 */
package org.topofm.core;
