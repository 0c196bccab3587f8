/**
 * Internal. Finds users' losses, penalties and methods, and adapts them to the types that solvers
 * use.
 */
@NullMarked
package io.dcatalyst.engine.plugin;

import org.jspecify.annotations.NullMarked;
