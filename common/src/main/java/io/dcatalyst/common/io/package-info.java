/** Internal. Opening users' text files, and writing files so that a failure loses nothing. */
@NullMarked
package io.dcatalyst.common.io;

import org.jspecify.annotations.NullMarked;
