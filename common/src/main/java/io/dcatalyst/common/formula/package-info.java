/**
 * Internal. R's model formulas: from their text to terms, and from a site's columns to the rows of
 * a model matrix. A formula is parsed and interpreted, never run as code.
 */
@NullMarked
package io.dcatalyst.common.formula;

import org.jspecify.annotations.NullMarked;
