package org.rollcall.schemas;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** One topic with its value serde: a zero byte, the schema's id, then Avro (Confluent's wire format). Keys are text. */
public final class Topic<T extends SpecificRecordBase> implements Serializer<T>, Deserializer<T> {
    private static final int HEADER = 5;

    private final String name;
    private final boolean sharded;
    private final Map<String, String> config;
    private final AvroCodec<T> codec;
    private final SchemaRegistry registry;
    private final Map<Integer, SpecificDatumReader<T>> readers = new ConcurrentHashMap<>();
    private volatile byte @Nullable [] header;

    /** @param sharded whether it has the cluster's number of partitions, rather than one for a total order */
    Topic(String name, Schema schema, boolean sharded, Map<String, String> config, SchemaRegistry registry) {
        this.name = name;
        this.sharded = sharded;
        this.config = config;
        this.codec = new AvroCodec<>(schema);
        this.registry = registry;
    }

    public String name() {
        return name;
    }

    public Schema schema() {
        return codec.schema();
    }

    boolean sharded() {
        return sharded;
    }

    Map<String, String> config() {
        return config;
    }

    /** After this, records in today's schema need no registry, so its absence stops nothing. */
    byte[] register() {
        byte[] known = header;
        if (known == null) {
            int id = registry.register(name + "-value", codec.schema());
            readers.put(id, codec.readerOf(codec.schema()));
            known = ByteBuffer.allocate(HEADER).put((byte) 0).putInt(id).array();
            header = known;
        }
        return known;
    }

    public byte[] encode(T value) {
        return codec.encode(register(), value);
    }

    /** Throws {@link SerializationException} if the record itself is at fault. */
    public T decode(byte @Nullable [] bytes) {
        if (bytes == null || bytes.length < HEADER || bytes[0] != 0) {
            throw new SerializationException("not in Confluent's wire format");
        }
        int id = ByteBuffer.wrap(bytes).getInt(1);
        return codec.decode(readers.computeIfAbsent(id, unknown -> codec.readerOf(written(id))), bytes, HEADER);
    }

    private Schema written(int id) {
        return registry.schema(id).orElseThrow(() -> new SerializationException("the registry has no schema " + id));
    }

    public ProducerRecord<String, byte[]> record(String key, @Nullable T value) {
        return new ProducerRecord<>(name, key, value == null ? null : encode(value));
    }

    public ProducerRecord<String, byte[]> record(int partition, String key, T value) {
        return new ProducerRecord<>(name, partition, key, encode(value));
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable T value) {
        return value == null ? null : encode(value);
    }

    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
        return bytes == null ? null : decode(bytes);
    }

    @Override
    public void configure(Map<String, ?> configs, boolean isKey) {
        // Both interfaces have a default; there is nothing to configure.
    }

    @Override
    public void close() {
        // Nothing is held open.
    }
}
