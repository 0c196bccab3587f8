/** Internal. The rows of a PostgreSQL query. */
@NullMarked
package io.dcatalyst.tables.postgres;

import org.jspecify.annotations.NullMarked;
