package org.rollcall.schemas.view;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rollcall.schemas.avro.PayloadPart;
import org.rollcall.schemas.avro.VrpRecord;

/** One CA's VRPs, packed: the global RPKI has too many to hold as objects. */
public final class Payloads {
    public static final Payloads NONE = of(List.of());
    /** With the longest file names, a part stays under 1 MB. */
    private static final int PER_PART = 2000;

    private static final int WIDTH = 3;

    private final long[] packed;
    private final String fileNames;
    private final int[] fileStarts;

    private Payloads(long[] packed, String fileNames, int[] fileStarts) {
        this.packed = packed;
        this.fileNames = fileNames;
        this.fileStarts = fileStarts;
    }

    public static Payloads of(List<VrpRecord> vrps) {
        long[] packed = new long[vrps.size() * WIDTH];
        int[] starts = new int[vrps.size()];
        StringBuilder names = new StringBuilder();
        for (int i = 0; i < starts.length; i++) {
            VrpRecord vrp = vrps.get(i);
            Prefix prefix = Prefix.parse(vrp.getPrefix()).orElseThrow();
            packed[i * WIDTH] = prefix.high();
            packed[i * WIDTH + 1] = prefix.low();
            packed[i * WIDTH + 2] =
                    vrp.getAsn() << 24 | (prefix.v6() ? 1 << 16 : 0) | prefix.length() << 8 | vrp.getMaxLength();
            if (i > 0 && vrp.getFile().equals(vrps.get(i - 1).getFile())) {
                starts[i] = starts[i - 1];
            } else {
                starts[i] = names.length();
                names.append(vrp.getFile()).append('/');
            }
        }
        return new Payloads(packed, names.toString(), starts);
    }

    public static List<PayloadPart> split(String ca, List<VrpRecord> vrps) {
        int parts = partsFor(vrps.size());
        return IntStream.range(0, parts)
                .mapToObj(part -> new PayloadPart(
                        ca, part, parts, vrps.subList(part * PER_PART, Math.min(vrps.size(), (part + 1) * PER_PART))))
                .toList();
    }

    private static int partsFor(int vrps) {
        return Math.max(1, (vrps + PER_PART - 1) / PER_PART);
    }

    public int parts() {
        return partsFor(size());
    }

    public List<PayloadPart> split(String ca) {
        return split(
                ca,
                IntStream.range(0, size())
                        .mapToObj(i -> {
                            Vrp vrp = get(i);
                            return new VrpRecord(vrp.asn(), vrp.prefix().toString(), vrp.maxLength(), file(i));
                        })
                        .toList());
    }

    public int size() {
        return fileStarts.length;
    }

    public Vrp get(int index) {
        long rest = packed[index * WIDTH + 2];
        return new Vrp(
                rest >>> 24,
                new Prefix((rest & 1 << 16) != 0, packed[index * WIDTH], packed[index * WIDTH + 1], (int)
                        (rest >> 8 & 255)),
                (int) (rest & 255));
    }

    public Stream<Vrp> stream() {
        return IntStream.range(0, size()).mapToObj(this::get);
    }

    public String file(int index) {
        return fileNames.substring(fileStarts[index], fileNames.indexOf('/', fileStarts[index]));
    }

    public boolean matches(int index, Selector selector) {
        long rest = packed[index * WIDTH + 2];
        Prefix prefix = selector.prefix();
        return prefix == null
                ? rest >>> 24 == selector.asn()
                : prefix.overlaps((rest & 1 << 16) != 0, packed[index * WIDTH], packed[index * WIDTH + 1], (int)
                        (rest >> 8 & 255));
    }

    /** Equal for equal VRPs, and otherwise as good as never; for counting distinct ones. */
    long fingerprint(int index) {
        long mixed = 0;
        for (int i = 0; i < WIDTH; i++) {
            mixed = (mixed ^ packed[index * WIDTH + i]) * 0x9e3779b97f4a7c15L;
            mixed ^= mixed >>> 29;
        }
        return mixed;
    }

    /** Joins a CA's parts, which come in order. */
    public static final class Assembler {
        private final Map<String, List<VrpRecord>> partial = new HashMap<>();

        public Optional<Payloads> add(PayloadPart part) {
            if (part.getPart() == 0) {
                partial.remove(part.getCa());
            }
            List<VrpRecord> vrps = partial.computeIfAbsent(part.getCa(), ca -> new ArrayList<>());
            vrps.addAll(part.getVrps());
            if (part.getPart() < part.getParts() - 1) {
                return Optional.empty();
            }
            partial.remove(part.getCa());
            return Optional.of(of(vrps));
        }
    }
}
