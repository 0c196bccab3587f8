/**
 * Internal. Finds the table in a grid of cells, as CSV files and sheets have: the header under any
 * titles, and the rows above any totals and notes.
 */
@NullMarked
package io.dcatalyst.tables.grid;

import org.jspecify.annotations.NullMarked;
