package org.composite.wire.value;

import java.io.FileDescriptor;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Serializable;
import java.io.Writer;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Which objects are copied, and which stay home and are called through a handle. */
final class Travel {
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

  private Travel() {}

  static boolean isBoundToItsProcess(Class<?> type) {
    return BOUND_TO_A_PROCESS.stream().anyMatch(bound -> bound.isAssignableFrom(type));
  }

  /**
   * Only what is declared as an interface or as {@code Object} can: a proxy is of no other class.
   */
  static boolean staysHome(Object value, Class<?> declared, Audience audience) {
    boolean asInterface = declared.isInterface() && !declared.isSealed();
    if (!asInterface && declared != Object.class) {
      return false;
    }
    Class<?> type = value.getClass();
    if (value instanceof String
        || value instanceof Collection
        || value instanceof Map
        || value instanceof Throwable
        || type.isArray()) {
      return false;
    }
    if (value instanceof Enum || value instanceof Record) {
      return !audience.canLoad(type);
    }
    if (!Reflection.isJdk(type)) {
      return asInterface || !audience.canSee(type);
    }
    return !isJdkValue(value, declared)
        && (asInterface || (type.getInterfaces().length > 0 && !isBoundToItsProcess(type)));
  }

  private static boolean isJdkValue(Object value, Class<?> declared) {
    if (value.getClass().isHidden() || declared == Appendable.class) {
      return false;
    }
    // One that wraps another comparator is only as copyable as that one.
    if (value instanceof Comparator) {
      return value instanceof Serializable
          && Reflection.fieldsBelow(Object.class, value.getClass()).isEmpty();
    }
    return value instanceof Serializable
        || value instanceof Map.Entry
        || value instanceof Path
        || value instanceof ByteBuffer
        || value instanceof Charset;
  }
}
