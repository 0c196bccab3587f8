package io.dcatalyst.engine.policy;

/**
 * A job breaks this site's policy. The message leaves the site, so it has no count and no value.
 */
public final class PolicyRefusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Rule rule;

  PolicyRefusal(Rule rule, String reason) {
    super(reason);
    this.rule = rule;
  }

  public Rule rule() {
    return rule;
  }
}
