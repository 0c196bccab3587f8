/**
 * Internal. An agent behind gRPC: its server, the client that a launcher uses, and the process
 * around it.
 */
@NullMarked
package io.dcatalyst.agent.service;

import org.jspecify.annotations.NullMarked;
