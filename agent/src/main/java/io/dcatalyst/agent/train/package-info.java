/** Internal. One agent's whole job: agree on the problem, run a method, certify the model. */
@NullMarked
package io.dcatalyst.agent.train;

import org.jspecify.annotations.NullMarked;
