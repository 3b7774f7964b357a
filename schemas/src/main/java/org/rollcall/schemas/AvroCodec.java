package org.rollcall.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.errors.SerializationException;
import org.rollcall.schemas.avro.AlertEvent;

/** Avro's binary encoding of one record type. */
public final class AvroCodec<T extends SpecificRecordBase> {
    static {
        trustRecords();
    }

    /** Avro refuses to load a generated class, even to copy a record, until it is told to trust it. */
    public static void trustRecords() {
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.DEFAULT,
                type -> type.getPackageName().equals(AlertEvent.class.getPackageName())));
    }

    private final Schema schema;
    private final SpecificDatumWriter<T> writer;
    private final SpecificDatumReader<T> reader;

    public AvroCodec(Schema schema) {
        this.schema = schema;
        SpecificData generated = new SpecificData();
        // The records' own encoders write the same bytes without boxing each field.
        generated.setCustomCoders(true);
        this.writer = new SpecificDatumWriter<>(schema, generated);
        this.reader = readerOf(schema);
    }

    public Schema schema() {
        return schema;
    }

    SpecificDatumReader<T> readerOf(Schema written) {
        return new SpecificDatumReader<>(written, schema, new SpecificData());
    }

    public byte[] encode(T value) {
        return encode(new byte[0], value);
    }

    byte[] encode(byte[] header, T value) {
        try {
            ByteArrayOutputStream out = new ByteArrayOutputStream(1024);
            out.write(header);
            BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(out, null);
            writer.write(value, encoder);
            encoder.flush();
            return out.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public T decode(byte[] bytes) {
        return decode(reader, bytes, 0);
    }

    T decode(SpecificDatumReader<T> with, byte[] bytes, int offset) {
        try {
            return with.read(null, DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null));
        } catch (IOException | RuntimeException e) {
            throw new SerializationException("not a " + schema.getName() + ": " + Failure.describe(e), e);
        }
    }

    public static byte[] bytes(ByteBuffer buffer) {
        if (buffer.hasArray()
                && buffer.arrayOffset() == 0
                && buffer.position() == 0
                && buffer.limit() == buffer.array().length) {
            return buffer.array();
        }
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }
}
