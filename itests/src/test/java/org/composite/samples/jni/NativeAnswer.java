package org.composite.samples.jni;

import java.util.function.Supplier;
import org.osgi.service.component.annotations.Component;

@Component(service = Supplier.class, property = "role=greeter")
public final class NativeAnswer implements Supplier<String> {
  static {
    System.loadLibrary("answer");
  }

  private static native int answer();

  @Override
  public String get() {
    return "native " + answer();
  }
}
