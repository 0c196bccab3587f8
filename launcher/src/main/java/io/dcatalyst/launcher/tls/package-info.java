/** Internal. The certificate authority that issues a cluster's TLS folders. */
@NullMarked
package io.dcatalyst.launcher.tls;

import org.jspecify.annotations.NullMarked;
