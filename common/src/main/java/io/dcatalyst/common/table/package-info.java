/**
 * Internal. Tables of named columns, whatever their format: streaming their cells, what a cell's
 * text means, and writing CSV. The readers of the formats are in the module {@code tables}.
 */
@NullMarked
package io.dcatalyst.common.table;

import org.jspecify.annotations.NullMarked;
