/**
 * Internal. What an agent shows to probes and to Prometheus, each on a plain-text port of its own.
 */
@NullMarked
package io.dcatalyst.agent.monitor;

import org.jspecify.annotations.NullMarked;
