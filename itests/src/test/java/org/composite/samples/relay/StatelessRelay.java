package org.composite.samples.relay;

import java.util.Arrays;
import org.composite.samples.api.Ledger;
import org.composite.samples.api.Order;
import org.composite.samples.api.Refusal;
import org.composite.samples.api.Relay;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

@Component(property = {"colour=teal", "weight:Integer=7"})
public final class StatelessRelay implements Relay {
  @Reference private Ledger ledger;

  @Override
  public long pid() {
    return ProcessHandle.current().pid();
  }

  @Override
  public void say(String line) {
    System.out.println(line);
  }

  @Override
  public long pass(long number) {
    ledger.record(number);
    return number;
  }

  @Override
  public long pidAfterGate() {
    ledger.passGate();
    return ProcessHandle.current().pid();
  }

  @Override
  public Order reprice(Order order, double factor) {
    return new Order(
        order.customer(),
        order.lines().stream().map(line -> new Order.Line(line.item, line.price * factor)).toList(),
        order.stock());
  }

  @Override
  public void fill(int[] squares) {
    Arrays.setAll(squares, i -> i * i);
  }

  @Override
  public void refuse(String code) throws Refusal {
    throw new Refusal(code, new IllegalStateException("the cause"));
  }

  @Override
  public boolean ledgerSeesItsOwnThread() {
    return ledger.holdsMonitor();
  }
}
