package org.composite.itests;

import java.io.IOException;
import java.nio.file.Path;
import org.composite.harness.Composite;
import org.composite.harness.SampleBundle;
import org.composite.samples.api.Relay;
import org.composite.samples.driver.Driver;
import org.composite.samples.ledger.HeapLedger;
import org.composite.samples.relay.StatelessRelay;
import org.composite.samples.tally.RegionTally;

/** The sample bundles, and the names of their components. */
final class Samples {
  static final SampleBundle API = SampleBundle.of(Relay.class);
  static final String RELAY = StatelessRelay.class.getPackageName();
  static final String LEDGER = HeapLedger.class.getPackageName();
  static final String TALLY = RegionTally.class.getPackageName();
  static final String DRIVER = Driver.class.getPackageName();

  private Samples() {}

  static Composite startAll(Path folder) throws IOException {
    return Composite.start(
        Composite.prepare(
            folder,
            "off",
            API,
            SampleBundle.of(StatelessRelay.class),
            SampleBundle.of(HeapLedger.class),
            SampleBundle.of(RegionTally.class),
            SampleBundle.of(Driver.class)));
  }
}
