package io.dcatalyst.launcher.deploy;

import com.google.common.net.HostAndPort;
import io.dcatalyst.agent.tls.Identity;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The folders that Compose and Kubernetes deployments have in common. Git ignores each. */
final class Folders {
  private Folders() {}

  /** Returns the launcher's certificate, or nothing if the deployment has no issuer. */
  static String addCertificates(
      DeploymentSpec deployment, Bundle bundle, List<HostAndPort> addresses) {
    Issuer issuer = deployment.issuer();
    if (issuer == null) {
      return "";
    }
    bundle.addPlain("certs/.gitignore", "*\n");
    return issuer.issueAll(bundle, addresses, identity -> "certs/" + identity.name());
  }

  /** Copies are private, unless the folder is for sharing. */
  static void addInputs(DeploymentSpec deployment, Workload.Packed packed, Bundle bundle) {
    for (Input input : packed.inputs()) {
      bundle.addPlain("data/.gitignore", "*\n");
      bundle.addCopy(ofInput(input), input, deployment.isKeyless());
    }
    for (int id = 0; id < packed.sites().size(); id++) {
      bundle.addPlain("sites/.gitignore", "*\n");
      bundle.addCopy(
          ofSite(id, packed.sites().get(id)), packed.sites().get(id), deployment.isKeyless());
    }
  }

  /** Returns remarks on those that it keeps. */
  static List<String> addPolicies(DeploymentSpec deployment, Bundle bundle, Path out) {
    List<String> remarks = new ArrayList<>();
    for (int id = 0; deployment.containersHavePolicies() && id < deployment.size(); id++) {
      remarks.addAll(
          deployment
              .policies()
              .add(bundle, out, "policies/" + Identity.agent(id).name() + "/policy.yaml"));
    }
    return remarks;
  }

  static String ofInput(Input input) {
    return "data/" + input.name();
  }

  static String ofSite(int id, Input site) {
    return "sites/" + Identity.agent(id).name() + "/" + site.name();
  }
}
