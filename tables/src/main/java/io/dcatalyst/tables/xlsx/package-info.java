/**
 * Internal. Excel workbooks, streamed with the JDK's zip and XML readers under limits on what they
 * unpack.
 */
@NullMarked
package io.dcatalyst.tables.xlsx;

import org.jspecify.annotations.NullMarked;
