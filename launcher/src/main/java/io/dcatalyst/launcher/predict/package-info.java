/**
 * Internal. Applying a model to a file as it streams by: the predictions, and how good they are.
 */
@NullMarked
package io.dcatalyst.launcher.predict;

import org.jspecify.annotations.NullMarked;
