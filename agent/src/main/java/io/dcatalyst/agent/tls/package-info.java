/** Internal. Mutual TLS from a folder of PEM files, and the identities in certificates. */
@NullMarked
package io.dcatalyst.agent.tls;

import org.jspecify.annotations.NullMarked;
