package org.rollcall.validator.store;

import static java.nio.charset.StandardCharsets.UTF_8;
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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.schemas.Failure;

/**
 * The stored form of the judge's records: a version byte, then each component in declaration order. The order of
 * components, of enum constants and of a sealed type's members is therefore part of the format; a test pins it.
 * Every earlier version is read as {@link Formats} says, and is rewritten when its value next changes.
 */
public final class RecordCodec<T> {
    public static final int VERSION = 2;

    private static final Object[] NO_ARGUMENTS = {};

    private final Class<T> type;
    private final List<Part> versions;

    private record Part(BiConsumer<Wire, Object> write, Function<Wire, @Nullable Object> read, String shape) {}

    public RecordCodec(Class<T> type) {
        this.type = type;
        this.versions = IntStream.rangeClosed(1, VERSION)
                .mapToObj(version -> part(type, version))
                .toList();
    }

    public byte[] encode(T value) {
        Wire out = new Wire();
        out.writeLong(VERSION);
        versions.get(VERSION - 1).write.accept(out, value);
        return out.toBytes();
    }

    public T decode(byte[] bytes) {
        Wire in = new Wire(bytes);
        long version = in.readLong();
        if (version < 1 || version > VERSION) {
            throw new Failure("the validator's state has format " + version
                    + ", which needs a later Rollcall; this one reads up to " + VERSION);
        }
        return type.cast(requireNonNull(versions.get((int) version - 1).read.apply(in)));
    }

    /** Describes the format, without the names that do not affect it. */
    public String shape() {
        return shape(VERSION);
    }

    String shape(int version) {
        return versions.get(version - 1).shape;
    }

    private static Part part(Type type, int version) {
        if (type instanceof ParameterizedType generic && generic.getRawType() == List.class) {
            return list(part(generic.getActualTypeArguments()[0], version));
        }
        Class<?> raw = (Class<?>) type;
        if (raw == long.class || raw == Long.class) {
            return new Part((out, v) -> out.writeLong((Long) v), Wire::readLong, "long");
        }
        if (raw == int.class || raw == Integer.class) {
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
                    Formats.asOf(version, raw, List.of(constants)).toString());
        }
        return raw.isSealed()
                ? choice(Formats.asOf(version, raw, Formats.members(raw)), version)
                : record(raw, version);
    }

    private static Part list(Part item) {
        return new Part(
                (out, v) -> {
                    out.writeLong(((List<?>) v).size());
                    for (Object each : (List<?>) v) {
                        item.write.accept(out, each);
                    }
                },
                in -> {
                    Object[] items = new Object[(int) in.readLong()];
                    for (int i = 0; i < items.length; i++) {
                        items[i] = item.read.apply(in);
                    }
                    return List.of(items);
                },
                "list of " + item.shape);
    }

    private static Part choice(List<Class<?>> members, int version) {
        List<Part> parts = members.stream().map(member -> part(member, version)).toList();
        return new Part(
                (out, v) -> {
                    int index = members.indexOf(v.getClass());
                    out.writeLong(index);
                    parts.get(index).write.accept(out, v);
                },
                in -> parts.get((int) in.readLong()).read.apply(in),
                parts.stream().map(Part::shape).collect(joining(" | ", "<", ">")));
    }

    private static Part record(Class<?> type, int version) {
        RecordComponent[] components =
                Formats.asOf(version, type, List.of(type.getRecordComponents())).toArray(RecordComponent[]::new);
        Part[] parts = Arrays.stream(components)
                .map(c -> c.getAnnotatedType().isAnnotationPresent(Nullable.class)
                        ? optional(part(c.getGenericType(), version))
                        : part(c.getGenericType(), version))
                .toArray(Part[]::new);
        Method[] getters =
                Arrays.stream(components).map(RecordComponent::getAccessor).toArray(Method[]::new);
        Constructor<?> constructor = constructor(type, components);
        constructor.setAccessible(true);
        AccessibleObject.setAccessible(getters, true);
        return new Part(
                (out, v) -> write(out, v, parts, getters),
                in -> read(in, parts, constructor),
                Arrays.stream(parts).map(Part::shape).collect(joining(", ", "(", ")")));
    }

    private static void write(Wire out, Object record, Part[] parts, Method[] getters) {
        try {
            for (int i = 0; i < parts.length; i++) {
                parts[i].write.accept(out, getters[i].invoke(record, NO_ARGUMENTS));
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object read(Wire in, Part[] parts, Constructor<?> constructor) {
        Object[] values = new Object[parts.length];
        for (int i = 0; i < parts.length; i++) {
            values[i] = parts[i].read.apply(in);
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Constructor<?> constructor(Class<?> type, RecordComponent[] components) {
        try {
            return type.getDeclaredConstructor(
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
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
}
