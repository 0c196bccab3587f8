/**
 * Internal. The service that hosts the engine's program: jobs, links, checkpoints, TLS and metrics.
 */
@NullMarked
package io.dcatalyst.agent;

import org.jspecify.annotations.NullMarked;
