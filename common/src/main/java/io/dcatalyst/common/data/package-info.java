/** Internal. Reading LIBSVM text into blocks of rows, and dealing the rows out to agents. */
@NullMarked
package io.dcatalyst.common.data;

import org.jspecify.annotations.NullMarked;
