/** Internal. Agents as threads of one JVM. */
@NullMarked
package io.dcatalyst.agent.transport.memory;

import org.jspecify.annotations.NullMarked;
