/** Internal. One agent: its solvers, its links to its neighbours and the service around them. */
@NullMarked
package io.dcatalyst.agent;

import org.jspecify.annotations.NullMarked;
