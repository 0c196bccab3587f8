/** Internal. What agents and launcher share of a regression: its family, rows and results. */
@NullMarked
package io.dcatalyst.common.regression;

import org.jspecify.annotations.NullMarked;
