/**
 * Internal. The paper's experiments, on in-memory agents, and comparisons of methods on a user's
 * data.
 */
@NullMarked
package io.dcatalyst.launcher.experiment;

import org.jspecify.annotations.NullMarked;
