package io.dcatalyst.launcher.data;

import static java.util.stream.Collectors.joining;

import io.dcatalyst.common.data.Fingerprint;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.ShardSink;
import io.dcatalyst.common.frame.ColumnChoice;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.frame.Legend;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** Gives each of several sources to an agent of its own. */
record FileDealer(List<DataSource> sources, Optional<ColumnChoice> columns) implements Dealer {
  @Override
  public OptionalInt sites() {
    return OptionalInt.of(sources.size());
  }

  @Override
  public boolean repeatable() {
    return sources.stream().allMatch(DataSource::repeatable);
  }

  @Override
  public Dealt deal(int agents, ShardSink sink) {
    List<Legend> legends = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    List<String> fingerprints = new ArrayList<>();
    for (DataSource source : sources) {
      int agent = fingerprints.size();
      Fingerprint rows = new Fingerprint();
      Consumer<RowBlock> counted = rows::add;
      DataSource.Pass pass =
          source.read(columns, counted.andThen(block -> sink.accept(agent, block)), true);
      pass.legend().ifPresent(legends::add);
      notes.addAll(pass.notes());
      fingerprints.add(
          pass.legend().map(legend -> legend.fingerprint(rows.toString())).orElse(rows.toString()));
    }
    return new Dealt(Fingerprint.joint(fingerprints), legends, notes);
  }

  @Override
  public String name() {
    return sources.stream().map(DataSource::name).collect(joining(", "));
  }
}
