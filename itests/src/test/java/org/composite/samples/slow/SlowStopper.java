package org.composite.samples.slow;

import java.time.Duration;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Has work to finish when it stops. */
@Component(immediate = true)
public final class SlowStopper {
  @Deactivate
  void deactivate() throws InterruptedException {
    Thread.sleep(Duration.ofSeconds(2));
  }
}
