package org.rollcall.rpki.state;

import java.util.List;
import java.util.Map;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.Manifest;

/**
 * All that is remembered of one publication point.
 *
 * @param files what each source serves now, by source and name
 * @param kept files no longer served that a last good copy still needs
 * @param authorities the certificates that name this point, by id
 * @param children the authorities that this point has granted, by id
 * @param accounts at an accountant's point, the claims of its trust anchor's CAs, by CA
 * @param holders at the index of a key, the points that have history of it, oldest first
 */
public record PointState(
        Map<String, Map<String, Summary>> files,
        Map<Manifest.FileAndHash, Summary> kept,
        Map<String, Authority> authorities,
        Map<KeyId, CaMemory> memories,
        Map<String, Authority> children,
        Agenda agenda,
        Map<String, Account> accounts,
        List<String> holders) {

    public static final PointState EMPTY =
            new PointState(Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), Agenda.NONE);

    public PointState(
            Map<String, Map<String, Summary>> files,
            Map<Manifest.FileAndHash, Summary> kept,
            Map<String, Authority> authorities,
            Map<KeyId, CaMemory> memories,
            Map<String, Authority> children,
            Agenda agenda) {
        this(files, kept, authorities, memories, children, agenda, Map.of(), List.of());
    }

    public PointState with(Map<String, Map<String, Summary>> newFiles) {
        return new PointState(newFiles, kept, authorities, memories, children, agenda, accounts, holders);
    }

    /**
     * When the point must be judged again although none of its files changed.
     *
     * @param awaited sources whose next fetch ends a wait
     */
    public record Agenda(long deadline, List<String> awaited) {
        public static final Agenda NONE = new Agenda(Long.MAX_VALUE, List.of());
    }

    public int fileCount() {
        int count = 0;
        for (Map<String, Summary> served : files.values()) {
            count += served.size();
        }
        return count;
    }

    public Map<String, Summary> served(String source) {
        return files.getOrDefault(source, Map.of());
    }
}
