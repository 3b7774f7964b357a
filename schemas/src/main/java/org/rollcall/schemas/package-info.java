/** The topics and their Avro records, in Confluent's wire format. */
@NullMarked
package org.rollcall.schemas;

import org.jspecify.annotations.NullMarked;
