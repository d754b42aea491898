package org.composite.wire.edge;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.composite.wire.channel.Operation;
import org.jspecify.annotations.Nullable;

/**
 * Holds one generated class, and shows it the runtime and the classes that its service mentions.
 */
public final class GeneratedLoader extends ClassLoader {
  private final Map<String, Class<?>> mentioned = new HashMap<>();
  private final @Nullable MethodHandle target;

  GeneratedLoader(ServiceType service, @Nullable MethodHandle target) {
    super(GeneratedLoader.class.getClassLoader());
    this.target = target;
    service.interfaces().forEach(this::mention);
    for (Operation operation : service.operations()) {
      mention(operation.method().getReturnType());
      Arrays.stream(operation.method().getParameterTypes()).forEach(this::mention);
    }
  }

  /** How an edge's class initialiser gets the call site that it keeps as a constant. */
  public static MethodHandle targetOf(Class<?> edge) {
    return requireNonNull(((GeneratedLoader) requireNonNull(edge.getClassLoader())).target);
  }

  private void mention(Class<?> type) {
    if (type.isArray()) {
      mention(type.componentType());
    } else {
      mentioned.put(type.getName(), type);
    }
  }

  Class<?> define(byte[] bytes) {
    return defineClass(null, bytes, 0, bytes.length);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    Class<?> type = mentioned.get(name);
    return type != null ? type : super.loadClass(name, resolve);
  }
}
