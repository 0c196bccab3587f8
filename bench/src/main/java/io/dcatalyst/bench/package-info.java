/**
 * Internal. The benchmarks' driver: each section measures one thing beside its peers and prints a
 * table.
 */
@NullMarked
package io.dcatalyst.bench;

import org.jspecify.annotations.NullMarked;
