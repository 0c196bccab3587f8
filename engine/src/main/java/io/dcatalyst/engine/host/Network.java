package io.dcatalyst.engine.host;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.engine.policy.Policy;
import java.util.Optional;

/** One agent's view of the others. Only the job's own thread uses it. */
public interface Network {
  int id();

  Topology topology();

  /**
   * The number by which users know an agent. Ids are dealt anew when a job goes on without some.
   */
  default int originalId(int id) {
    return id;
  }

  /**
   * One round: sends every neighbour its message, and waits for one from each. Both arrays follow
   * the order of {@link Topology#neighbours}. Each message arrives once, in its own round.
   *
   * <p>When the round cannot complete, this throws an unchecked exception that the job must not
   * catch: the host then ends the job, or runs it again from a checkpoint.
   */
  Message[] exchange(Message[] outgoing);

  /** Hears what the job is about to send, before any of it leaves. It may refuse, by throwing. */
  default void disclose(Disclosure what) {}

  /** This site's rules on what may leave it. */
  default Policy policy() {
    return Policy.NONE;
  }

  /** Present if agents have certificates. A signature holds for this attempt at this job alone. */
  default Optional<Signatures> signatures() {
    return Optional.empty();
  }

  /** If present, nothing from the rows is to be sent without them. */
  default Optional<Masks> masks() {
    return Optional.empty();
  }
}
