/** Internal. From an agent's rows to its part of the problem that all agents have agreed on. */
@NullMarked
package io.dcatalyst.engine.prepare;

import org.jspecify.annotations.NullMarked;
