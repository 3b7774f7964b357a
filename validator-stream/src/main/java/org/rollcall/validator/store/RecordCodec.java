package org.rollcall.validator.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.schemas.Failure;

/**
 * The stored form of the judge's records: a version byte, then each component in declaration order. The order of
 * components, of enum constants and of a sealed type's members is therefore part of the format; a test pins it.
 */
public final class RecordCodec<T> {
    public static final int VERSION = 1;

    private final Class<T> type;
    private final Part root;

    private record Part(BiConsumer<Wire, Object> write, Function<Wire, @Nullable Object> read, String shape) {}

    public RecordCodec(Class<T> type) {
        this.type = type;
        this.root = part(type);
    }

    public byte[] encode(T value) {
        Wire out = new Wire();
        out.writeLong(VERSION);
        root.write.accept(out, value);
        return out.toBytes();
    }

    public T decode(byte[] bytes) {
        Wire in = new Wire(bytes);
        long version = in.readLong();
        if (version != VERSION) {
            throw new Failure("the validator's state has format " + version
                    + ", which needs a later Rollcall; this one reads " + VERSION);
        }
        return type.cast(requireNonNull(root.read.apply(in)));
    }

    /** Describes the format, without the names that do not affect it. */
    public String shape() {
        return root.shape;
    }

    private static Part part(Type type) {
        if (type instanceof ParameterizedType generic && generic.getRawType() == List.class) {
            return list(part(generic.getActualTypeArguments()[0]));
        }
        Class<?> raw = (Class<?>) type;
        if (raw == long.class || raw == Long.class) {
            return new Part((out, v) -> out.writeLong((Long) v), Wire::readLong, "long");
        }
        if (raw == int.class) {
            return new Part((out, v) -> out.writeLong((Integer) v), in -> (int) in.readLong(), "int");
        }
        if (raw == boolean.class) {
            return new Part((out, v) -> out.writeLong((Boolean) v ? 1 : 0), in -> in.readLong() != 0, "boolean");
        }
        if (raw == String.class) {
            return new Part((out, v) -> out.writeBytes(((String) v).getBytes(UTF_8)), Wire::readString, "string");
        }
        if (raw == BigInteger.class) {
            return new Part(
                    (out, v) -> out.writeBytes(((BigInteger) v).toByteArray()),
                    in -> new BigInteger(in.readBytes()),
                    "integer");
        }
        if (raw == Hash.class) {
            return new Part(
                    (out, v) -> out.writeBytes(((Hash) v).bytes()), in -> Hash.fromBytes(in.readBytes()), "hash");
        }
        if (raw == KeyId.class) {
            return new Part(
                    (out, v) -> out.writeBytes(((KeyId) v).bytes()), in -> KeyId.fromBytes(in.readBytes()), "key");
        }
        if (raw.isEnum()) {
            Object[] constants = raw.getEnumConstants();
            return new Part(
                    (out, v) -> out.writeLong(((Enum<?>) v).ordinal()),
                    in -> constants[(int) in.readLong()],
                    Arrays.toString(constants));
        }
        return raw.isSealed() ? choice(raw.getPermittedSubclasses()) : record(raw);
    }

    private static Part list(Part item) {
        return new Part(
                (out, v) -> {
                    out.writeLong(((List<?>) v).size());
                    ((List<?>) v).forEach(each -> item.write.accept(out, each));
                },
                in -> {
                    Object[] items = new Object[(int) in.readLong()];
                    Arrays.setAll(items, i -> item.read.apply(in));
                    return List.of(items);
                },
                "list of " + item.shape);
    }

    private static Part choice(Class<?>[] permitted) {
        // The JVM promises no order for permitted subclasses.
        List<Class<?>> members =
                Arrays.stream(permitted).sorted(comparing(Class::getSimpleName)).toList();
        List<Part> parts = members.stream().map(RecordCodec::part).toList();
        return new Part(
                (out, v) -> {
                    int index = members.indexOf(v.getClass());
                    out.writeLong(index);
                    parts.get(index).write.accept(out, v);
                },
                in -> parts.get((int) in.readLong()).read.apply(in),
                parts.stream().map(Part::shape).collect(joining(" | ", "<", ">")));
    }

    private static Part record(Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        Part[] parts = Arrays.stream(components)
                .map(c -> c.getAnnotatedType().isAnnotationPresent(Nullable.class)
                        ? optional(part(c.getGenericType()))
                        : part(c.getGenericType()))
                .toArray(Part[]::new);
        Method[] getters =
                Arrays.stream(components).map(RecordComponent::getAccessor).toArray(Method[]::new);
        Constructor<?> constructor = reflect(() -> type.getDeclaredConstructor(
                Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new)));
        constructor.setAccessible(true);
        AccessibleObject.setAccessible(getters, true);
        return new Part(
                (out, v) -> {
                    for (int i = 0; i < parts.length; i++) {
                        Method getter = getters[i];
                        parts[i].write.accept(out, reflect(() -> getter.invoke(v)));
                    }
                },
                in -> {
                    Object[] values = new Object[parts.length];
                    Arrays.setAll(values, i -> parts[i].read.apply(in));
                    return reflect(() -> constructor.newInstance(values));
                },
                Arrays.stream(parts).map(Part::shape).collect(joining(", ", "(", ")")));
    }

    private static Part optional(Part value) {
        return new Part(
                (out, v) -> {
                    out.writeLong(v == null ? 0 : 1);
                    if (v != null) {
                        value.write.accept(out, v);
                    }
                },
                in -> in.readLong() == 0 ? null : value.read.apply(in),
                "optional " + value.shape);
    }

    private interface Reflective<R> {
        R call() throws ReflectiveOperationException;
    }

    private static <R> R reflect(Reflective<R> action) {
        try {
            return action.call();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
