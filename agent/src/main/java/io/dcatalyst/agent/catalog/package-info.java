/** Internal. The methods by name. */
@NullMarked
package io.dcatalyst.agent.catalog;

import org.jspecify.annotations.NullMarked;
