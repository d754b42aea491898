package org.composite.wire.value;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.KryoBufferOverflowException;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.util.MapReferenceResolver;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Copies object graphs, keeping cycles and shared references until {@link #reset}. Kryo tracks
 * references and knows the JDK's value types; {@link Copiers} decides the rest. Not thread-safe.
 */
final class GraphCodec extends Kryo {
  static final int MAX_DEPTH = 200_000;

  /** A level takes up to a kilobyte of stack, and a caller's thread may have little to spare. */
  private static final int SHALLOW_DEPTH = 128;

  private static final int KEPT_BUFFER_BYTES = 64 << 10;

  private final Audience audience;
  private Type declared = Object.class;
  private byte[] buffer = new byte[1024];

  GraphCodec(Audience audience) {
    super(new BundleClassResolver(audience), new FinishedObjectsOnly());
    this.audience = audience;
    setRegistrationRequired(false);
    setAutoReset(false);
    setOptimizedGenerics(false);
  }

  void writeTo(Cursor cursor, Object value, Type declaredType) {
    Output output = new Output(buffer, (int) Math.max(buffer.length, cursor.remaining()));
    try {
      write(output, value, declaredType);
    } catch (KryoBufferOverflowException e) {
      throw cursor.tooLarge();
    } catch (RuntimeException | StackOverflowError e) {
      throw failure("cannot copy " + value.getClass().getName(), e);
    }
    if (output.getBuffer().length <= KEPT_BUFFER_BYTES) {
      buffer = output.getBuffer();
    }
    int length = output.position();
    cursor.putInt(length);
    MemorySegment.copy(
        output.getBuffer(), 0, cursor.memory(), JAVA_BYTE, cursor.claim(length), length);
  }

  @Nullable Object readFrom(Cursor cursor) {
    int length = cursor.getInt();
    long offset = cursor.claim(length);
    byte[] bytes = length <= buffer.length ? buffer : new byte[length];
    MemorySegment.copy(cursor.memory(), JAVA_BYTE, offset, bytes, 0, length);
    try {
      return read(new Input(bytes, 0, length));
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      throw failure("cannot rebuild a value", e);
    }
  }

  void write(Output output, @Nullable Object value, Type declaredType) {
    if (value != null && Copiers.staysHome(value, Types.erase(declaredType))) {
      throw WireException.cannotTravel(
          value.getClass(),
          "it is a live object, known by an interface, and only values are copied");
    }
    declared = declaredType;
    if (isAtEndOfStack()) {
      DeepStack.call(
          () -> {
            writeClassAndObject(output, value);
            return true;
          });
    } else {
      writeClassAndObject(output, value);
    }
  }

  @Nullable Object read(Input input) {
    return isAtEndOfStack()
        ? DeepStack.<@Nullable Object>call(() -> readClassAndObject(input))
        : readClassAndObject(input);
  }

  private boolean isAtEndOfStack() {
    if (getDepth() > MAX_DEPTH) {
      throw new WireException("an object graph is over the limit of " + MAX_DEPTH + " levels");
    }
    return getDepth() == SHALLOW_DEPTH;
  }

  /** The declared type of the value that a serializer has just been asked to write. */
  Type declared() {
    return declared;
  }

  Audience audience() {
    return audience;
  }

  @Override
  @SuppressWarnings("rawtypes")
  public Serializer<?> getDefaultSerializer(Class type) {
    return Copiers.forType(type, () -> super.getDefaultSerializer(type));
  }

  /** Kryo's last resort is its field serializer, and ours is in {@link Copiers}. */
  @Override
  @SuppressWarnings("rawtypes")
  protected Serializer<?> newDefaultSerializer(Class type) {
    return Copiers.lastResort(type);
  }

  private static WireException failure(String action, Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof WireException ours) {
        return ours;
      }
    }
    return new WireException(action + ": " + failure, failure);
  }

  /** Kryo would read a reference to an object that is still being built as null. */
  private static final class FinishedObjectsOnly extends MapReferenceResolver {
    @Override
    @SuppressWarnings("rawtypes")
    public Object getReadObject(Class type, int id) {
      Object object = super.getReadObject(type, id);
      if (object == null) {
        throw WireException.cannotTravel(type, "it is immutable, yet contains itself");
      }
      return object;
    }
  }
}
