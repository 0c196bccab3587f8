/** Internal. Opens a user's data, and tells by its content which reader it needs. */
@NullMarked
package io.dcatalyst.tables;

import org.jspecify.annotations.NullMarked;
