package org.composite.wire.value;

import com.esotericsoftware.kryo.Serializer;
import java.io.FileDescriptor;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Serializable;
import java.io.Writer;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** The rules for which objects are copied, and how. */
final class Copiers {
  /**
   * What belongs to one process. A copy of its fields would be a dead thing, or a dangerous one.
   */
  private static final List<Class<?>> BOUND_TO_A_PROCESS =
      List.of(
          Thread.class,
          ThreadLocal.class,
          ClassLoader.class,
          Process.class,
          Socket.class,
          ServerSocket.class,
          DatagramSocket.class,
          java.nio.channels.Channel.class,
          FileDescriptor.class,
          InputStream.class,
          OutputStream.class,
          Reader.class,
          Writer.class,
          Executor.class,
          Bundle.class,
          BundleContext.class);

  private Copiers() {}

  /** Whether a value is known only by an interface, and so has behaviour that a copy would fork. */
  static boolean staysHome(Object value, Class<?> declared) {
    return (declared.isInterface() || value.getClass().isHidden()) && !isValue(value);
  }

  private static boolean isValue(Object value) {
    Class<?> type = value.getClass();
    return value instanceof Enum
        || value instanceof Record
        || value instanceof Collection
        || value instanceof Map
        || value instanceof Throwable
        || value instanceof Path
        || type.isArray()
        || (Reflection.isJdk(type)
            && !type.isHidden()
            && (value instanceof Serializable || value instanceof Map.Entry));
  }

  /** The class of the copy that the audience gets. */
  static Class<?> arrivesAs(Class<?> type, Audience audience) {
    if (audience.canLoad(type)) {
      return type;
    }
    if (Throwable.class.isAssignableFrom(type)) {
      return ThrowableCopier.arrivesAs(type, audience);
    }
    if (CollectionCopier.handles(type)) {
      return CollectionCopier.plainFormOf(type);
    }
    throw WireException.cannotTravel(type, audience.name() + " cannot see its class");
  }

  static Serializer<?> forType(Class<?> type, Supplier<Serializer<?>> kryosOwn) {
    if (BOUND_TO_A_PROCESS.stream().anyMatch(bound -> bound.isAssignableFrom(type))) {
      throw WireException.cannotTravel(type, "it belongs to its process");
    } else if (Throwable.class.isAssignableFrom(type)) {
      return new ThrowableCopier(type);
    } else if (type.isRecord()) {
      return new RecordCopier(type);
    } else if (type.isArray() && !type.componentType().isPrimitive()) {
      return new ArrayCopier(type.componentType());
    } else if (CollectionCopier.handles(type)) {
      return new CollectionCopier(type);
    } else if (JdkCopiers.forType(type) instanceof Copier copier) {
      return copier;
    }
    return type.isArray() || Enum.class.isAssignableFrom(type) || Reflection.isJdk(type)
        ? kryosOwn.get()
        : lastResort(type);
  }

  static Serializer<?> lastResort(Class<?> type) {
    if (!Reflection.isJdk(type) || type == Object.class) {
      return new ObjectCopier(type);
    }
    if (Serializable.class.isAssignableFrom(type)) {
      return JdkCopiers.SERIALIZED;
    }
    throw WireException.cannotTravel(type, "it is not one of the JDK's value types");
  }
}
