package io.dcatalyst.engine.prepare;

import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Resolution;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.stream.IntStream;

/** What a policy and masks ask of a job once its features are agreed, and before it trains. */
public final class SiteChecks {
  private SiteChecks() {}

  public static void require(Site site, Collectives collectives, Memory memory) {
    long counted =
        IntStream.range(0, site.rows()).filter(row -> site.attributes().weight(row) > 0).count();
    double columns = site.space().used() + (site.layout().intercept() ? 1 : 0);
    collectives.policy().requireTerms(columns * site.layout().outputs(), counted);
    if (collectives.masked()) {
      memory.onceDo("resolution", () -> requireResolution(site, collectives));
    }
  }

  private static void requireResolution(Site site, Collectives collectives) {
    double rows = (double) site.survey().rows();
    if (site.survey().labels().length == 0) {
      double[] labels = Resolution.terms(site.squaredTargets() / rows);
      collectives.sum(Disclosure.FEATURE_MOMENTS, labels);
      Resolution.require(labels);
    }
    if (tinyFeaturesMatter(site.spec())) {
      double[] squares =
          Resolution.terms(site.features().columnSums(value -> value * value / rows));
      collectives.run(site.space().summing(collectives, Disclosure.FEATURE_MOMENTS, squares, 1));
      Resolution.require(squares);
    }
  }

  /** A penalty keeps the weight of a tiny feature from having any effect. */
  private static boolean tinyFeaturesMatter(TrainingSpec spec) {
    return spec.get(Options.STANDARDIZE)
        || Options.STRENGTHS.stream()
            .anyMatch(
                option ->
                    spec.find(option).filter(values -> values.list().contains(0.0)).isPresent());
  }
}
