package io.dcatalyst.agent.monitor;

import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.AgentStatus.State;
import io.dcatalyst.proto.Iteration;
import io.dcatalyst.proto.Neighbour;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads an agent's status at each scrape, so that a round pays nothing for its metrics. */
final class AgentMetrics implements MultiCollector {
  private static final String PREFIX = "dcatalyst_";
  private static final List<State> STATES =
      List.of(State.IDLE, State.LOADING, State.LOADED, State.RUNNING, State.FINISHED, State.FAILED);

  private final Supplier<AgentStatus> source;
  private final @Nullable Instant expiry;

  AgentMetrics(Supplier<AgentStatus> source, @Nullable Instant expiry) {
    this.expiry = expiry;
    this.source = source;
  }

  @Override
  public MetricSnapshots collect() {
    AgentStatus status = source.get();
    Map<Labels, Double> states = new HashMap<>();
    for (State state : STATES) {
      Labels name = Labels.of("state", state.name().toLowerCase(Locale.ROOT));
      states.put(name, state == status.getState() ? 1.0 : 0.0);
    }
    List<MetricSnapshot> all = new ArrayList<>();
    all.add(gauge("state", "1 for the state that the agent is in.", states));
    if (expiry != null) {
      all.add(
          gauge(
              "certificate_expiry_timestamp_seconds",
              "When the agent's certificate, or its authority's, ends.",
              Map.of(Labels.EMPTY, expiry.getEpochSecond())));
    }
    if (status.getState() != State.IDLE) {
      // Prometheus keeps the label "job" for itself.
      Labels job = Labels.of("agent", "" + status.getAgent(), "job_id", status.getJobId());
      all.addAll(ofJob(status, job));
      all.addAll(ofNeighbours(status, job));
    }
    return new MetricSnapshots(all);
  }

  private static List<MetricSnapshot> ofJob(AgentStatus status, Labels job) {
    Iteration last = status.getProgress();
    double objective = status.hasProgress() ? last.getObjective() : Double.NaN;
    double gap = status.hasProgress() ? last.getGap() : Double.NaN;
    return List.of(
        gauge(
            "rows",
            "This agent's rows.",
            status.getRows() < 0 ? Map.of() : Map.of(job, status.getRows())),
        gauge("round", "Network rounds so far.", Map.of(job, last.getRounds())),
        gauge("objective", "The latest objective.", Map.of(job, objective)),
        gauge("gap", "The latest relative gap.", Map.of(job, gap)),
        counter("sent_bytes", "Payload sent to neighbours.", Map.of(job, last.getBytesSent())),
        counter("restarts", "Times rejoined after a restart.", Map.of(job, status.getRestarts())),
        counter("checkpoints", "Checkpoints saved.", Map.of(job, status.getCheckpoints())),
        counter(
            "wait_seconds", "Time held up by neighbours.", Map.of(job, status.getWaitedSeconds())));
  }

  private static List<MetricSnapshot> ofNeighbours(AgentStatus status, Labels job) {
    Map<Labels, Double> waited = new HashMap<>();
    Map<Labels, Double> connected = new HashMap<>();
    for (Neighbour neighbour : status.getNeighboursList()) {
      Labels edge = job.add("neighbour", "" + neighbour.getAgent());
      waited.put(edge, neighbour.getWaitedSeconds());
      connected.put(edge, neighbour.getConnected() ? 1.0 : 0.0);
    }
    return List.of(
        counter("neighbour_wait_seconds", "Time spent waiting for this neighbour.", waited),
        gauge("neighbour_connected", "1 while the link to this neighbour is up.", connected));
  }

  private static MetricSnapshot gauge(
      String name, String help, Map<Labels, ? extends Number> values) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(PREFIX + name).help(help);
    values.forEach(
        (labels, value) ->
            gauge.dataPoint(new GaugeDataPointSnapshot(value.doubleValue(), labels, null)));
    return gauge.build();
  }

  private static MetricSnapshot counter(
      String name, String help, Map<Labels, ? extends Number> values) {
    CounterSnapshot.Builder counter = CounterSnapshot.builder().name(PREFIX + name).help(help);
    values.forEach(
        (labels, value) ->
            counter.dataPoint(new CounterDataPointSnapshot(value.doubleValue(), labels, null, 0)));
    return counter.build();
  }
}
