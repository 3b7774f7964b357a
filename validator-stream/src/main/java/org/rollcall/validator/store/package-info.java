/**
 * A task's state, as keys and values in the topology's stores. Each store is a {@code Shelf}, whose values a
 * {@code RecordCodec} writes in the versions that {@code Formats} lists. {@code Staging} holds a fetch until it is
 * judged, {@code Mail} the messages between waves, {@code PointStore} the judged points, and {@code Position} how far
 * the task has come.
 */
@NullMarked
package org.rollcall.validator.store;

import org.jspecify.annotations.NullMarked;
