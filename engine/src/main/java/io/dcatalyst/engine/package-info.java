/**
 * Internal. The mathematics: one agent's deterministic program, which knows no transport and no
 * file.
 */
@NullMarked
package io.dcatalyst.engine;

import org.jspecify.annotations.NullMarked;
