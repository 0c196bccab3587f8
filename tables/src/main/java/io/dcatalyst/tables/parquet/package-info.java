/**
 * Internal. Parquet files and folders. Apache Parquet decodes the values; the pages are fetched
 * here, one at a time and without Hadoop.
 */
@NullMarked
package io.dcatalyst.tables.parquet;

import org.jspecify.annotations.NullMarked;
