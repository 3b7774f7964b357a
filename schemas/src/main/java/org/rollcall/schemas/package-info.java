/**
 * The topics and their Avro records, in Confluent's wire format. {@code Topics} names each {@code Topic}, whose
 * {@code AvroCodec} gets schemas from a {@code SchemaRegistry}. A {@code Cluster} makes the Kafka clients.
 */
@NullMarked
package org.rollcall.schemas;

import org.jspecify.annotations.NullMarked;
