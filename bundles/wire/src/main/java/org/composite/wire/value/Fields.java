package org.composite.wire.value;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.reflect.Field;
import java.util.List;

/** Copies the fields that a class adds to one of its superclasses, transient ones too. */
final class Fields {
  private final List<Field> fields;

  Fields(Class<?> base, Class<?> type) {
    fields = Reflection.fieldsBelow(base, type);
  }

  void send(GraphCodec graph, Output output, Object owner) throws IllegalAccessException {
    for (Field field : fields) {
      graph.write(output, field.get(owner), field.getGenericType());
    }
  }

  void receive(GraphCodec graph, Input input, Object owner) throws IllegalAccessException {
    for (Field field : fields) {
      field.set(owner, graph.read(input));
    }
  }
}
