/**
 * Internal. Trained linear models: applying them, and their files {@code model.txt} and {@code
 * model.json}.
 */
@NullMarked
package io.dcatalyst.common.model;

import org.jspecify.annotations.NullMarked;
