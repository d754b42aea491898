package org.composite.samples.tally;

import java.time.Duration;
import org.composite.api.Deadline;
import org.composite.api.Region;
import org.composite.api.Regions;
import org.composite.api.StateInRegions;
import org.composite.api.Threads;
import org.composite.samples.api.Tally;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

@Component(immediate = true)
@StateInRegions
public final class RegionTally implements Tally {
  private static final long COUNT = 0;
  private static final long STEPPING = 4;
  private static final long TICKS = 8;

  private final Region region;

  @Activate
  public RegionTally(@Reference Regions regions, @Reference Threads threads) {
    region = regions.open("tally", 16);
    threads.start(
        "ticker",
        () -> {
          if (region.getAndAddInt(STEPPING, 1) != 0) {
            System.out.println("two steps ran at once");
          }
          try {
            region.getAndAddLong(TICKS, 1);
            threads.sleepUntil(Deadline.after(Duration.ofMillis(20)));
          } finally {
            region.getAndAddInt(STEPPING, -1);
          }
        });
  }

  @Override
  public long increment() {
    int count = region.getAndAddInt(COUNT, 1) + 1;
    region.wake(COUNT, Integer.MAX_VALUE);
    return count;
  }

  @Override
  public long ticks() {
    return region.getAndAddLong(TICKS, 0);
  }

  @Override
  public long pidOnceAtLeast(int count) throws InterruptedException {
    for (int seen; (seen = region.getIntVolatile(COUNT)) < count; ) {
      System.out.println("waiting for " + count + " in " + ProcessHandle.current().pid());
      region.await(COUNT, seen, Deadline.NEVER);
    }
    return ProcessHandle.current().pid();
  }
}
