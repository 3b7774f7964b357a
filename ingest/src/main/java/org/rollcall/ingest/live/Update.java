package org.rollcall.ingest.live;

import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Blob;
import org.rollcall.ingest.Fetch;
import org.rollcall.schemas.avro.FetchKind;

/** What one attempt at a repository puts in the log and the inventory. Unless it is committed, it counts for nothing. */
final class Update implements AutoCloseable {
    private final Fetch fetch;
    private final Inventory.Edit edit;
    private final FetchKind kind;

    Update(Tools tools, String repository, long started, FetchKind kind) {
        this.fetch = new Fetch(repository, started, tools.log()::append);
        this.edit = tools.inventory().new Edit(repository, kind == FetchKind.BASELINE || kind == FetchKind.DROPPED);
        this.kind = kind;
    }

    Fetch fetch() {
        return fetch;
    }

    FetchKind kind() {
        return kind;
    }

    void change(String uri, @Nullable Blob content) {
        fetch.change(uri, content);
        edit.set(uri, content == null ? null : content.hash());
    }

    void committed(String inventoryAt) {
        edit.apply(inventoryAt);
    }

    @Override
    public void close() {
        edit.close();
    }
}
