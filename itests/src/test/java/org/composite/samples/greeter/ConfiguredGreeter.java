package org.composite.samples.greeter;

import java.util.Map;
import java.util.function.Supplier;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Stateless, configurable, and unable to activate in a bundle whose version is 13. */
@Component(
    service = Supplier.class,
    immediate = true,
    configurationPid = "greeter",
    property = "role=greeter")
public final class ConfiguredGreeter implements Supplier<String> {
  private final String greeting;

  @Activate
  public ConfiguredGreeter(BundleContext context, Map<String, Object> settings) {
    int version = context.getBundle().getVersion().getMajor();
    if (version == 13) {
      throw new IllegalStateException("unlucky version");
    }
    greeting = settings.getOrDefault("word", "hello") + " " + version;
  }

  @Override
  public String get() {
    return greeting;
  }
}
