package org.composite.wire.channel;

import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Arrays;
import org.composite.api.Blocking;

/** One method of a service, as both ends of a channel know it. */
public final class Operation {
  private final int number;
  private final Method method;
  private final Class<?>[] parameters;
  private final Type[] declaredParameters;
  private final Type declaredResult;
  private final boolean blocking;

  public Operation(int number, Method method) {
    this.number = number;
    this.method = method;
    parameters = method.getParameterTypes();
    declaredParameters = method.getGenericParameterTypes();
    declaredResult = method.getGenericReturnType();
    blocking =
        method.isAnnotationPresent(Blocking.class)
            && Arrays.stream(method.getExceptionTypes())
                .anyMatch(type -> type.isAssignableFrom(InterruptedException.class));
  }

  public int number() {
    return number;
  }

  public Method method() {
    return method;
  }

  public boolean isBlocking() {
    return blocking;
  }

  Class<?> parameter(int index) {
    return parameters[index];
  }

  Type declaredParameter(int index) {
    return declaredParameters[index];
  }

  Type declaredResult() {
    return declaredResult;
  }

  @Override
  public String toString() {
    return method.getDeclaringClass().getName() + "." + method.getName();
  }
}
