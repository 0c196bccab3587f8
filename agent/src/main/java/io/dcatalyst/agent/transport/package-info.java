/**
 * Internal. Reliable rounds ({@link io.dcatalyst.agent.transport.Mailbox}) over links that may
 * break.
 */
@NullMarked
package io.dcatalyst.agent.transport;

import org.jspecify.annotations.NullMarked;
