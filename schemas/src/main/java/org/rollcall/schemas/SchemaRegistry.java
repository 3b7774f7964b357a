package org.rollcall.schemas;

import java.util.Optional;
import org.apache.avro.Schema;

/** What the serdes need of a schema registry. */
public interface SchemaRegistry {
    int register(String subject, Schema schema);

    /** Empty if the registry answers that it has no such id; throws {@link Failure} if it does not answer. */
    Optional<Schema> schema(int id);
}
