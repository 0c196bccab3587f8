/**
 * Internal. The line between a job's mathematics and the machinery that runs it. A job is a
 * deterministic program against {@link io.dcatalyst.engine.host.Host}, and knows no transport or
 * file.
 */
@NullMarked
package io.dcatalyst.engine.host;

import org.jspecify.annotations.NullMarked;
