/** Internal. What the agents and the launcher share. Nothing under this package knows gRPC. */
@NullMarked
package io.dcatalyst.common;

import org.jspecify.annotations.NullMarked;
