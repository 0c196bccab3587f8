/** Internal. CSV and its kin, with the separator, the quoting and the encoding found out. */
@NullMarked
package io.dcatalyst.tables.csv;

import org.jspecify.annotations.NullMarked;
