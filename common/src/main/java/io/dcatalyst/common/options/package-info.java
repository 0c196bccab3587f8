/**
 * Internal. What a user can ask of a training job, in one form for the command line, the wire and
 * the results.
 */
@NullMarked
package io.dcatalyst.common.options;

import org.jspecify.annotations.NullMarked;
