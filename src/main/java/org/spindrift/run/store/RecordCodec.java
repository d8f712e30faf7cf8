package org.spindrift.run.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The stored form of a record: its components in order, as {@link DataOutputStream} writes them,
 * with a count before each array, collection or map. So the components of every record within a
 * {@link LedgerEntry} are the stored format, and changing one needs a new version.
 */
final class RecordCodec {
  private static final Map<Class<?>, RecordComponent[]> COMPONENTS = new ConcurrentHashMap<>();

  private RecordCodec() {}

  private static RecordComponent[] components(Class<?> type) {
    return COMPONENTS.computeIfAbsent(type, Class::getRecordComponents);
  }

  static void write(DataOutputStream out, Object value)
      throws IOException, ReflectiveOperationException {
    if (value instanceof Integer number) {
      out.writeInt(number);
    } else if (value instanceof Double number) {
      out.writeDouble(number);
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value instanceof String text) {
      out.writeUTF(text);
    } else if (value instanceof Record) {
      for (RecordComponent component : components(value.getClass())) {
        write(out, component.getAccessor().invoke(value));
      }
    } else if (value instanceof Map<?, ?> map) {
      out.writeInt(map.size());
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        write(out, entry.getKey());
        write(out, entry.getValue());
      }
    } else {
      Object array = value instanceof Collection<?> items ? items.toArray() : value;
      out.writeInt(Array.getLength(array));
      for (int i = 0; i < Array.getLength(array); i++) {
        write(out, Array.get(array, i));
      }
    }
  }

  static Object read(DataInputStream in, Type type)
      throws IOException, ReflectiveOperationException {
    if (type instanceof ParameterizedType generic) {
      Type[] of = generic.getActualTypeArguments();
      if (generic.getRawType() != Map.class) {
        List<Object> items = List.of((Object[]) readArray(in, Object.class, of[0]));
        return generic.getRawType() == List.class ? items : Set.copyOf(items);
      }
      Map<Object, Object> map = new HashMap<>();
      for (int left = in.readInt(); left > 0; left--) {
        map.put(read(in, of[0]), read(in, of[1]));
      }
      return map;
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isRecord()) {
      List<Object> values = new ArrayList<>();
      for (RecordComponent component : components(plain)) {
        values.add(read(in, component.getGenericType()));
      }
      Class<?>[] types =
          Stream.of(components(plain)).map(RecordComponent::getType).toArray(Class<?>[]::new);
      return plain.getDeclaredConstructor(types).newInstance(values.toArray());
    }
    return switch (plain.getSimpleName()) {
      case "int", "Integer" -> in.readInt();
      case "double" -> in.readDouble();
      case "boolean" -> in.readBoolean();
      case "String" -> in.readUTF();
      default -> readArray(in, plain.componentType(), plain.componentType());
    };
  }

  private static Object readArray(DataInputStream in, Class<?> holder, Type element)
      throws IOException, ReflectiveOperationException {
    Object array = Array.newInstance(holder, in.readInt());
    for (int i = 0; i < Array.getLength(array); i++) {
      Array.set(array, i, read(in, element));
    }
    return array;
  }
}
