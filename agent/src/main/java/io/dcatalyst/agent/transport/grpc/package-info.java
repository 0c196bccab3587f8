/** Internal. Links over gRPC: a bidirectional stream for each edge, and who may open one. */
@NullMarked
package io.dcatalyst.agent.transport.grpc;

import org.jspecify.annotations.NullMarked;
