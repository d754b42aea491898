package org.composite.samples.ledger;

import java.util.BitSet;
import java.util.concurrent.Semaphore;
import org.composite.samples.api.Ledger;
import org.composite.samples.api.Relay;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.log.LoggerFactory;

@Component(
    immediate = true,
    property = {
      "osgi.command.scope=ledger",
      "osgi.command.function=summary",
      "osgi.command.function=waiting",
      "osgi.command.function=open",
      "osgi.command.function=reenter"
    })
public final class HeapLedger implements Ledger {
  private final BitSet recorded = new BitSet();
  private final Semaphore gate = new Semaphore(0);
  private final Object monitor = new Object();
  private long doubled;

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  private volatile Relay relay;

  @Activate
  public HeapLedger(@Reference LoggerFactory loggers) {
    loggers.getLogger("ledger").info("the ledger is open");
  }

  @Override
  public synchronized void record(long number) {
    doubled += recorded.get((int) number) ? 1 : 0;
    recorded.set((int) number);
  }

  @Override
  public void passGate() {
    gate.acquireUninterruptibly();
  }

  @Override
  public boolean holdsMonitor() {
    return Thread.holdsLock(monitor);
  }

  public synchronized String summary() {
    return "recorded=" + recorded.cardinality() + " doubled=" + doubled;
  }

  public int waiting() {
    return gate.getQueueLength();
  }

  public void open() {
    gate.release();
  }

  public boolean reenter() {
    synchronized (monitor) {
      return relay.ledgerSeesItsOwnThread();
    }
  }
}
