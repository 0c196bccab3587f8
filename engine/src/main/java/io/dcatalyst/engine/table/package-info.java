/** Internal. How agents that hold tables agree on columns, rows in use, levels and an encoding. */
@NullMarked
package io.dcatalyst.engine.table;

import org.jspecify.annotations.NullMarked;
