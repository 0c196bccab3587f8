/** Internal. A site's lasting record of the jobs that it was asked to run, and what each sent. */
@NullMarked
package io.dcatalyst.agent.audit;

import org.jspecify.annotations.NullMarked;
