package io.dcatalyst.agent.job;

import io.dcatalyst.agent.audit.AuditLog;
import io.dcatalyst.engine.host.Signatures;
import io.dcatalyst.engine.policy.Policy;
import java.util.Optional;

/**
 * What stands between a site's rows and other people's jobs.
 *
 * @param signatures present if the agent has a certificate
 */
public record Safeguards(Policy policy, Optional<Signatures> signatures, AuditLog audit) {
  public static final Safeguards NONE =
      new Safeguards(Policy.NONE, Optional.empty(), AuditLog.NONE);
}
