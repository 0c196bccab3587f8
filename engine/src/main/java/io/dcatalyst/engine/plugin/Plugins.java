package io.dcatalyst.engine.plugin;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.NamedPenalty;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.Losses;
import io.dcatalyst.common.problem.Penalty;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.method.Accelerable;
import io.dcatalyst.spi.LossPlugin;
import io.dcatalyst.spi.MethodPlugin;
import io.dcatalyst.spi.PenaltyPlugin;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Looks plug-ins up by name. Only a name that is not built in leads here, so they cost nothing. */
public final class Plugins {
  private static final String WHERE = "A plug-in's jar goes into DCATALYST_CLASSPATH";

  private Plugins() {}

  /** A built-in loss, or else a plug-in's. */
  public static Loss loss(TrainingSpec spec) {
    return Losses.of(spec).orElseGet(() -> loss(spec.get(Options.LOSS)));
  }

  private static Loss loss(String name) {
    SortedMap<String, LossPlugin> found = load(LossPlugin.class, LossPlugin::name, Losses.NAMES);
    LossPlugin plugin = found.get(name);
    if (plugin == null) {
      List<String> known = Stream.concat(Losses.NAMES.stream(), found.keySet().stream()).toList();
      throw new InputException("--loss " + name + ": expected one of " + String.join(", ", known));
    }
    return new PluginLoss(plugin);
  }

  public static Penalty penalty(NamedPenalty named, WeightLayout layout) {
    return new PluginPenalty(penalty(named), named.strength(), layout, false);
  }

  /** For vectors with no intercept, which the plug-in is handed as they are. */
  public static Penalty penaltyInPlace(NamedPenalty named, WeightLayout layout) {
    return new PluginPenalty(penalty(named), named.strength(), layout, true);
  }

  private static PenaltyPlugin penalty(NamedPenalty named) {
    SortedMap<String, PenaltyPlugin> found =
        load(PenaltyPlugin.class, PenaltyPlugin::name, List.of());
    PenaltyPlugin plugin = found.get(named.name());
    if (plugin == null) {
      throw new InputException(
          "--penalty "
              + named.name()
              + ": no plug-in has that name"
              + (found.isEmpty() ? "" : " (found: " + String.join(", ", found.keySet()) + ")")
              + ". "
              + WHERE);
    }
    return plugin;
  }

  /** The given methods, and then each plug-in's, alone and accelerated. */
  public static List<Algorithm> after(List<Algorithm> builtIn) {
    List<String> taken = builtIn.stream().map(Algorithm::name).toList();
    List<Algorithm> all = new ArrayList<>(builtIn);
    for (MethodPlugin plugin : load(MethodPlugin.class, MethodPlugin::name, taken).values()) {
      Accelerable method = PluginMethod.of(plugin);
      all.addAll(List.of(method.alone(), method.accelerated()));
    }
    return List.copyOf(all);
  }

  private static <T> SortedMap<String, T> load(
      Class<T> kind, Function<T, String> nameOf, Collection<String> builtIn) {
    SortedMap<String, T> found = new TreeMap<>();
    try {
      // Agents' threads come from pools, whose context loader is not the application's.
      for (T plugin : ServiceLoader.load(kind, kind.getClassLoader())) {
        String name = nameOf.apply(plugin);
        if (builtIn.contains(name) || found.put(name, plugin) != null) {
          throw new InputException(
              "the plug-in " + plugin.getClass().getName() + " has a name that is taken: " + name);
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException("a plug-in cannot be loaded: " + e.getMessage(), e);
    }
    return found;
  }
}
