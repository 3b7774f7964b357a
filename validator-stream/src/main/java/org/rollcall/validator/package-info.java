/**
 * The Kafka Streams topology: a thin shell around the judge in {@code rpki}. Each partition's {@code JudgeProcessor}
 * runs a {@code PartitionTask}, which judges its points in each wave. Partition 0 also runs the {@code Coordinator},
 * which starts the waves. See the example in docs/architecture.md.
 */
@NullMarked
package org.rollcall.validator;

import org.jspecify.annotations.NullMarked;
