package org.composite.domain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.composite.wire.control.ControlException;
import org.composite.wire.control.Order;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/** Runs the Gogo commands that residents register. Their arguments and results are text. */
final class Commands {
  private static final Map<Class<?>, Function<String, Object>> PARSERS =
      Map.of(
          String.class,
          text -> text,
          Object.class,
          text -> text,
          Integer.class,
          Integer::valueOf,
          Long.class,
          Long::valueOf,
          Double.class,
          Double::valueOf,
          Float.class,
          Float::valueOf,
          Short.class,
          Short::valueOf,
          Byte.class,
          Byte::valueOf,
          Boolean.class,
          Boolean::valueOf);

  private final Residents residents;
  private final Output output;

  Commands(Residents residents, Output output) {
    this.residents = residents;
    this.output = output;
  }

  /** Returns the command's output, or false if the component has moved on and it did not run. */
  Object run(Order.RunCommand command) {
    Resident resident = residents.get(command.component());
    if (!resident.tenancy().enter()) {
      return false;
    }
    try {
      ServiceReference<?> reference = resident.service(command.key());
      BundleContext context = reference.getBundle().getBundleContext();
      Object service = context.getService(reference);
      if (service == null) {
        throw new ControlException(
            resident.spec().name() + " could not be activated; the log has the cause");
      }
      // Never released, as Gogo keeps a command's service: its state must last between commands.
      return invoke(service, command);
    } finally {
      resident.tenancy().exit();
    }
  }

  private String invoke(Object service, Order.RunCommand command) {
    for (Method method : service.getClass().getMethods()) {
      if (method.getName().equalsIgnoreCase(command.function())
          && arguments(method, command.arguments()) instanceof Object[] arguments) {
        method.trySetAccessible();
        return call(service, method, arguments);
      }
    }
    throw new ControlException(
        command.function() + " does not take the arguments " + command.arguments());
  }

  private String call(Object service, Method method, Object[] arguments) {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try {
      Object result =
          output.<@Nullable Object, ReflectiveOperationException>capturing(
              printed, () -> method.invoke(service, arguments));
      return printed.toString(UTF_8) + (result == null ? "" : result);
    } catch (InvocationTargetException e) {
      throw new ControlException(String.valueOf(e.getCause()));
    } catch (ReflectiveOperationException e) {
      throw new ControlException(e.toString());
    }
  }

  /** Returns null if the words do not fit the method. A last array takes all that remain. */
  private static Object @Nullable [] arguments(Method method, List<String> words) {
    Class<?>[] types = method.getParameterTypes();
    boolean takesRest = types.length > 0 && types[types.length - 1].isArray();
    int fixed = takesRest ? types.length - 1 : types.length;
    if (takesRest ? words.size() < fixed : words.size() != fixed) {
      return null;
    }
    try {
      Object[] arguments = new Object[types.length];
      for (int i = 0; i < fixed; i++) {
        arguments[i] = parse(words.get(i), types[i]);
      }
      if (takesRest) {
        arguments[fixed] = Array.newInstance(types[fixed].componentType(), words.size() - fixed);
        for (int i = fixed; i < words.size(); i++) {
          Array.set(arguments[fixed], i - fixed, parse(words.get(i), types[fixed].componentType()));
        }
      }
      return arguments;
    } catch (IllegalArgumentException doesNotFit) {
      return null;
    }
  }

  private static Object parse(String word, Class<?> type) {
    Function<String, Object> parser = PARSERS.get(MethodType.methodType(type).wrap().returnType());
    if (parser == null) {
      throw new IllegalArgumentException("no word can be a " + type);
    }
    return parser.apply(word);
  }
}
