/** Internal. The methods by name. */
@NullMarked
package io.dcatalyst.engine.catalog;

import org.jspecify.annotations.NullMarked;
