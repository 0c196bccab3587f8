package io.dcatalyst.engine.catalog;

import io.dcatalyst.engine.solver.baseline.AccVr;
import io.dcatalyst.engine.solver.baseline.Adfs;
import io.dcatalyst.engine.solver.baseline.Apm;
import io.dcatalyst.engine.solver.baseline.ApmC;
import io.dcatalyst.engine.solver.baseline.CatalystExtra;
import io.dcatalyst.engine.solver.baseline.Dpag;
import io.dcatalyst.engine.solver.baseline.Dvr;
import io.dcatalyst.engine.solver.baseline.DvrCatalyst;
import io.dcatalyst.engine.solver.baseline.Mudag;
import io.dcatalyst.engine.solver.baseline.NetworkDane;
import io.dcatalyst.engine.solver.baseline.Opapc;
import io.dcatalyst.engine.solver.baseline.VrDiging;
import io.dcatalyst.engine.solver.method.Accelerable;
import io.dcatalyst.engine.solver.method.AlgorithmDefinition;
import io.dcatalyst.engine.solver.paper.PmgtLsvrg;
import io.dcatalyst.engine.solver.paper.Puda;
import io.dcatalyst.engine.solver.paper.Sonata;
import io.dcatalyst.engine.solver.paper.VrExtra;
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

  private static final List<AlgorithmDefinition> BASELINES =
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

  public static List<AlgorithmDefinition> all() {
    return Stream.concat(
            INNER.stream().flatMap(inner -> Stream.of(inner.alone(), inner.accelerated())),
            BASELINES.stream())
        .toList();
  }
}
