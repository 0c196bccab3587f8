/** Internal. Writes folders that run a cluster under Compose, on Kubernetes or by hand. */
@NullMarked
package io.dcatalyst.launcher.deploy;

import org.jspecify.annotations.NullMarked;
