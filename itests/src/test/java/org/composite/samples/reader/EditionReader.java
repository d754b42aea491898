package org.composite.samples.reader;

import java.util.function.Supplier;
import org.composite.samples.library.api.Edition;
import org.osgi.service.component.annotations.Component;

/** Stateless, and deployed several times with a different way to reach its library each time. */
@Component(service = Supplier.class, property = "role=greeter")
public final class EditionReader implements Supplier<String> {
  @Override
  public String get() {
    return Edition.number();
  }
}
