package org.composite.contract.keeper;

import org.composite.contract.api.Meter;
import org.osgi.framework.Bundle;
import org.osgi.framework.PrototypeServiceFactory;
import org.osgi.framework.ServiceRegistration;

/** Gives each asker a meter of its own, which knows who asked. */
final class Meters implements PrototypeServiceFactory<Meter> {
  @Override
  public Meter getService(Bundle client, ServiceRegistration<Meter> registration) {
    return new Meter() {
      private int reading;

      @Override
      public int next() {
        return ++reading;
      }

      @Override
      public String toString() {
        return "for " + client.getSymbolicName();
      }
    };
  }

  @Override
  public void ungetService(Bundle client, ServiceRegistration<Meter> registration, Meter meter) {}
}
