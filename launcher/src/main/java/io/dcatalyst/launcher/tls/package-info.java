/** Internal. Mutual TLS: who is who in a cluster, and the certificates that say so. */
@NullMarked
package io.dcatalyst.launcher.tls;

import org.jspecify.annotations.NullMarked;
