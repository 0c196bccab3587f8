/** Internal. Agents that open no port, and the tunnels through which a launcher reaches them. */
@NullMarked
package io.dcatalyst.agent.relay;

import org.jspecify.annotations.NullMarked;
