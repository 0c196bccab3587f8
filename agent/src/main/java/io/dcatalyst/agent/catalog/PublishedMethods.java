package io.dcatalyst.agent.catalog;

import io.dcatalyst.agent.solver.baseline.AccVr;
import io.dcatalyst.agent.solver.baseline.Adfs;
import io.dcatalyst.agent.solver.baseline.Apm;
import io.dcatalyst.agent.solver.baseline.ApmC;
import io.dcatalyst.agent.solver.baseline.CatalystExtra;
import io.dcatalyst.agent.solver.baseline.Dpag;
import io.dcatalyst.agent.solver.baseline.Dvr;
import io.dcatalyst.agent.solver.baseline.DvrCatalyst;
import io.dcatalyst.agent.solver.baseline.Mudag;
import io.dcatalyst.agent.solver.baseline.NetworkDane;
import io.dcatalyst.agent.solver.baseline.Opapc;
import io.dcatalyst.agent.solver.baseline.VrDiging;
import io.dcatalyst.agent.solver.method.Accelerable;
import io.dcatalyst.agent.solver.method.Method;
import io.dcatalyst.agent.solver.paper.PmgtLsvrg;
import io.dcatalyst.agent.solver.paper.Puda;
import io.dcatalyst.agent.solver.paper.Sonata;
import io.dcatalyst.agent.solver.paper.VrExtra;
import java.util.List;
import java.util.stream.Stream;

/** The paper's methods, and those that it compares against. */
public final class PublishedMethods {
  private static final List<Accelerable> INNER =
      List.of(
          Sonata.LINEAR,
          Sonata.FULL,
          Puda.PROX_ED,
          Puda.PROX_ATC,
          Puda.EXTRA,
          Puda.DIGING,
          PmgtLsvrg.METHOD,
          VrExtra.METHOD);

  private static final List<Method> BASELINES =
      List.of(
          Dpag.METHOD,
          Mudag.METHOD,
          Opapc.METHOD,
          Apm.METHOD,
          ApmC.METHOD,
          CatalystExtra.METHOD,
          VrDiging.METHOD,
          AccVr.EXTRA,
          AccVr.EXTRA_CA,
          AccVr.DIGING,
          AccVr.DIGING_CA,
          NetworkDane.METHOD,
          Dvr.METHOD,
          DvrCatalyst.METHOD,
          Adfs.METHOD);

  private PublishedMethods() {}

  public static List<Method> all() {
    return Stream.concat(
            INNER.stream().flatMap(inner -> Stream.of(inner.alone(), inner.accelerated())),
            BASELINES.stream())
        .toList();
  }
}
