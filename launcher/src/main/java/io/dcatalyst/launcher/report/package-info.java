/** Internal. Offline HTML pages with plots, and the one that describes a run. */
@NullMarked
package io.dcatalyst.launcher.report;

import org.jspecify.annotations.NullMarked;
