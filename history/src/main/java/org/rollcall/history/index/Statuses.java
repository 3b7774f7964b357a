package org.rollcall.history.index;

import java.util.Arrays;
import java.util.List;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.avro.AspaRecord;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.ManifestSeen;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.view.Ca;

/** The two parts of a CA's status that are filed, each only when it changes. */
final class Statuses {
    static final AvroCodec<CaStatus> CODEC = new AvroCodec<>(CaStatus.getClassSchema());

    private Statuses() {}

    static void file(Store store, long offset, CaStatus status) {
        CaStatus standing = Ca.blank(status.getId(), status.getStanding());
        standing.setTrustAnchor(status.getTrustAnchor());
        standing.setRepository(status.getRepository());
        standing.setCertificate(status.getCertificate());
        standing.setIssuer(status.getIssuer());
        standing.setOtherIssuers(status.getOtherIssuers());
        standing.setPaths(status.getPaths());
        standing.setHasUnused(status.getHasUnused());
        standing.setAspas(status.getAspas());
        if (putIfNew(store, Table.STANDINGS.ofCa(status.getId()), offset, standing)) {
            Lookups.file(
                    store,
                    status.getId(),
                    status.getAspas().stream().map(AspaRecord::getCustomer).toList(),
                    List.of());
        }
        manifest(store, offset, status);
    }

    private static void manifest(Store store, long offset, CaStatus status) {
        byte[] key = Table.MANIFESTS.ofCa(status.getId());
        CaStatus before = store.last(key, offset - 1)
                .map(entry -> CODEC.decode(entry.value()))
                .orElse(null);
        List<ManifestSeen> all = status.getHistory().stream()
                .map(seen -> new ManifestSeen(
                        seen.getNumber(),
                        seen.getThisUpdate(),
                        seen.getNextUpdate(),
                        seen.getSeen(),
                        nothing(),
                        nothing()))
                .toList();
        int known = before == null || before.getHistory().isEmpty()
                ? -1
                : all.lastIndexOf(before.getHistory().get(before.getHistory().size() - 1));
        if (before != null
                && known == all.size() - 1
                && before.getManifestNumber().equals(status.getManifestNumber())
                && before.getThisUpdate() == status.getThisUpdate()
                && before.getAcceptedNumber().equals(status.getAcceptedNumber())) {
            return;
        }
        // Its point and key are in the entry's key, and there are a hundred thousand of these a day.
        CaStatus served = Ca.blank(status.getId(), Standing.CURRENT);
        served.setId("");
        served.setPoint("");
        served.setKeyId("");
        served.setManifestNumber(status.getManifestNumber());
        served.setAcceptedNumber(status.getAcceptedNumber());
        served.setThisUpdate(status.getThisUpdate());
        served.setNextUpdate(status.getNextUpdate());
        // The last one is always kept, to tell the next entry where to start.
        served.setHistory(all.subList(Math.max(0, Math.min(known + 1, all.size() - 1)), all.size()));
        store.put(Table.at(key, offset), CODEC.encode(served));
    }

    private static boolean putIfNew(Store store, byte[] key, long offset, CaStatus status) {
        byte[] value = CODEC.encode(status);
        boolean differs = store.last(key, offset - 1)
                .filter(before -> Arrays.equals(before.value(), value))
                .isEmpty();
        if (differs) {
            store.put(Table.at(key, offset), value);
        }
        return differs;
    }

    private static org.rollcall.schemas.avro.Difference nothing() {
        return new org.rollcall.schemas.avro.Difference(0, 0, List.of());
    }
}
