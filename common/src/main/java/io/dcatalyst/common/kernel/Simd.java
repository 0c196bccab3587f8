package io.dcatalyst.common.kernel;

/** Chooses between the SIMD and the scalar loops, once per JVM. */
final class Simd {
  private static final String MODULE = "jdk.incubator.vector";

  private Simd() {}

  static Loops choose() {
    if (!Boolean.parseBoolean(System.getProperty("dcatalyst.simd", "true"))) {
      return new ScalarLoops();
    }
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        // Naming the module on the command line would print a warning that no flag silences.
        // This needs --add-exports java.base/jdk.internal.module=ALL-UNNAMED instead.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      return VectorLoops.worthwhile() ? new VectorLoops() : new ScalarLoops();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return new ScalarLoops();
    }
  }
}
