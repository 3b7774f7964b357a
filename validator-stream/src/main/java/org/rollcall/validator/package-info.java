/** The Kafka Streams topology: a thin shell around the judge in {@code rpki}. */
@NullMarked
package org.rollcall.validator;

import org.jspecify.annotations.NullMarked;
