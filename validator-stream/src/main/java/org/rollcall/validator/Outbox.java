package org.rollcall.validator;

import org.rollcall.rpki.state.Message;
import org.rollcall.schemas.avro.BarrierRecord;
import org.rollcall.schemas.avro.FindingsRecord;

/** Where a task's records go. */
public interface Outbox {
    /** A grant or a revocation, for the partition of its point. */
    void authority(long round, Message message);

    void barrier(int partition, BarrierRecord record);

    void finding(FindingsRecord record);
}
