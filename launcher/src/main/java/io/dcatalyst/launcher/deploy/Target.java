package io.dcatalyst.launcher.deploy;

import java.nio.file.Path;
import java.util.List;

/** A kind of deployment. */
public interface Target {
  /** Fills the bundle, and returns what to run once it is in {@code out}, as lines for a shell. */
  List<String> describe(DeploymentSpec deployment, Bundle bundle, Path out);
}
