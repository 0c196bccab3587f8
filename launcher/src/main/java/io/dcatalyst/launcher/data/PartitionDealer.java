package io.dcatalyst.launcher.data;

import io.dcatalyst.common.data.DataSummary;
import io.dcatalyst.common.data.Partition;
import io.dcatalyst.common.data.Partitioner;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.data.ShardSink;
import io.dcatalyst.common.frame.ColumnChoice;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.frame.Legend;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Spreads one source over any number of agents. */
record PartitionDealer(
    DataSource source, Optional<ColumnChoice> columns, Partition partition, long seed)
    implements Dealer {
  @Override
  public OptionalInt sites() {
    return OptionalInt.empty();
  }

  @Override
  public boolean repeatable() {
    return source.repeatable();
  }

  @Override
  public Dealt deal(int agents, ShardSink sink) {
    List<Legend> legends = new ArrayList<>();
    RowSource rows =
        blocks -> {
          DataSource.Pass pass = source.read(columns, blocks, false);
          pass.legend().ifPresent(legend -> legends.addAll(Collections.nCopies(agents, legend)));
          return pass.notes();
        };
    DataSummary dealt = Partitioner.deal(rows, partition, agents, seed, sink);
    String fingerprint =
        legends.isEmpty() ? dealt.fingerprint() : legends.get(0).fingerprint(dealt.fingerprint());
    return new Dealt(fingerprint, legends, dealt.notes());
  }

  @Override
  public String name() {
    return source.name();
  }
}
