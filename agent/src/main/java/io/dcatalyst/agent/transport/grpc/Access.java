package io.dcatalyst.agent.transport.grpc;

import io.dcatalyst.engine.host.Signatures;
import io.grpc.Attributes;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.ServerCredentials;
import java.util.Optional;
import java.util.OptionalInt;

/** How a process proves who it is, and whom it believes. The defaults trust everyone. */
public interface Access {
  Access OPEN = new Access() {};

  default ServerCredentials serverCredentials() {
    return InsecureServerCredentials.create();
  }

  default ChannelCredentials channelCredentials() {
    return InsecureChannelCredentials.create();
  }

  /** For a connection to this agent alone, which has no host name. */
  default ChannelCredentials channelCredentials(int agent) {
    return channelCredentials();
  }

  /** The one place in a graph that this process can prove to be its own, if it has to. */
  default OptionalInt ownAgent() {
    return OptionalInt.empty();
  }

  /** Present if this process can prove its statements to agents that it has no link to. */
  default Optional<Signatures> signatures() {
    return Optional.empty();
  }

  /** Adds to the headers of an outgoing call. */
  default void sign(Metadata headers) {}

  /** Whether an incoming call is let in at all. */
  default boolean admits(Metadata headers) {
    return true;
  }

  /** Whether the other end of a call to Control is a launcher. */
  default boolean isLauncher(Attributes call) {
    return true;
  }

  /** Whether the other end of a link, dialled from either side, is the agent it says it is. */
  default boolean isAgent(Attributes call, int agent) {
    return true;
  }
}
