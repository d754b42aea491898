package org.composite.wire.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.composite.api.mpd.PolicySettings;
import org.composite.api.mpd.Snapshot;
import org.junit.jupiter.api.Test;

class SnapshotChangeTest {
  private static Snapshot at(long nanos, int domain, long... calls) {
    return new Snapshot(
        0,
        nanos,
        new PolicySettings("threshold", 0.1, 1),
        List.of(new Snapshot.Member("a", domain, Snapshot.Mobility.MOVABLE, 1, 1, 1)),
        IntStream.range(0, calls.length)
            .mapToObj(edge -> new Snapshot.Traffic(edge, "a", "b", calls[edge], 0, 0, List.of()))
            .toList(),
        List.of(new Snapshot.Task("a", 0.1, false, nanos)));
  }

  @Test
  void onlyTheEdgesThatWereCalledAreSent() throws IOException {
    Snapshot old = at(1, 1, 10, 20, 30);
    Snapshot next = at(2, 1, 10, 21, 30);
    SnapshotChange change =
        (SnapshotChange)
            ControlCodec.decode(ControlCodec.encode(SnapshotChange.between(old, next)));
    assertThat(change.traffic()).hasSize(1);
    assertThat(change.applyTo(old)).isEqualTo(next);
  }

  @Test
  void aMoveOrANewEdgeNeedsAWholeSnapshot() {
    assertThat(SnapshotChange.between(at(1, 1, 10), at(2, 2, 10))).isNull();
    assertThat(SnapshotChange.between(at(1, 1, 10), at(2, 1, 10, 0))).isNull();
  }
}
