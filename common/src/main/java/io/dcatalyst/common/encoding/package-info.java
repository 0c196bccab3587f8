/** Internal. How a table's row becomes a model's features: columns, levels and names. */
@NullMarked
package io.dcatalyst.common.encoding;

import org.jspecify.annotations.NullMarked;
