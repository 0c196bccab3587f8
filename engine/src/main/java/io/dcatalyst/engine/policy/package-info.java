/** Internal. A site's own rules on the jobs that it takes part in. */
@NullMarked
package io.dcatalyst.engine.policy;

import org.jspecify.annotations.NullMarked;
