/** Internal. Who talks to whom: the agents' graph, its gossip weights and their spectrum. */
@NullMarked
package io.dcatalyst.common.graph;

import org.jspecify.annotations.NullMarked;
