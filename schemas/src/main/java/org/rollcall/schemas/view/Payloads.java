package org.rollcall.schemas.view;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.avro.PayloadPart;
import org.rollcall.schemas.avro.VrpRecord;

/** One CA's VRPs, packed: the global RPKI has too many to hold as objects. */
public final class Payloads {
    public static final Payloads NONE = of(List.of());
    private static final int PER_PART = 2000;
    /** A part's file names may fill this many characters, of up to three bytes each, so it stays under 1 MB. */
    private static final int NAMES_PER_PART = 250_000;

    /** Two words of address, and one of the excluded paths, the AS number, the family, the length and the maxLength; then one of two times. */
    private static final int WIDTH = 4;

    private static final long WORD = 0xffff_ffffL;

    private static final OneCopy<Payloads> ASSEMBLED =
            new OneCopy<>((one, other) -> Arrays.equals(one.packed, other.packed)
                    && one.fileNames.equals(other.fileNames)
                    && Arrays.equals(one.fileStarts, other.fileStarts));

    private final long[] packed;
    private final String fileNames;
    private final int[] fileStarts;

    private Payloads(long[] packed, String fileNames, int[] fileStarts) {
        this.packed = packed;
        this.fileNames = fileNames;
        this.fileStarts = fileStarts;
    }

    public static Payloads of(List<VrpRecord> vrps) {
        Builder all = new Builder();
        vrps.forEach(all::add);
        return all.build();
    }

    public static List<PayloadPart> split(String ca, List<VrpRecord> vrps) {
        return split(ca, vrps, index -> vrps.get(index).getFile().length());
    }

    /** Each part is made when it is asked for, so a CA's VRPs are never all objects at once. */
    private static List<PayloadPart> split(String ca, List<VrpRecord> vrps, IntUnaryOperator nameLength) {
        List<Integer> starts = new ArrayList<>(List.of(0));
        for (int i = 0, count = 0, names = 0; i < vrps.size(); i++, count++) {
            if (count == PER_PART || names > NAMES_PER_PART) {
                starts.add(i);
                count = 0;
                names = 0;
            }
            names += nameLength.applyAsInt(i);
        }
        int parts = starts.size();
        starts.add(vrps.size());
        return computed(
                parts,
                part -> new PayloadPart(
                        ca, part, parts, List.copyOf(vrps.subList(starts.get(part), starts.get(part + 1)))));
    }

    /** The parts of so many VRPs, each of which is made when its part is. */
    public static List<PayloadPart> split(
            String ca, int count, IntFunction<VrpRecord> vrp, IntUnaryOperator nameLength) {
        return split(ca, computed(count, vrp), nameLength);
    }

    private static <T> List<T> computed(int size, IntFunction<T> item) {
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                return item.apply(Objects.checkIndex(index, size));
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    public int parts() {
        return split("").size();
    }

    public List<PayloadPart> split(String ca) {
        return split(
                ca,
                size(),
                i -> {
                    Vrp vrp = get(i);
                    return new VrpRecord(
                            vrp.asn(),
                            vrp.prefix().toString(),
                            vrp.maxLength(),
                            file(i),
                            excluded(i),
                            notBefore(i),
                            notAfter(i));
                },
                i -> fileNames.indexOf('/', fileStarts[i]) - fileStarts[i]);
    }

    public int size() {
        return fileStarts.length;
    }

    public Vrp get(int index) {
        long rest = packed[index * WIDTH + 2];
        return new Vrp(
                rest >>> 24 & WORD,
                new Prefix((rest & 1 << 16) != 0, packed[index * WIDTH], packed[index * WIDTH + 1], (int)
                        (rest >> 8 & 255)),
                (int) (rest & 255));
    }

    public long notBefore(int index) {
        return packed[index * WIDTH + 3] >>> 32;
    }

    /** 0 if it is not known. */
    public long notAfter(int index) {
        return packed[index * WIDTH + 3] & WORD;
    }

    private int excluded(int index) {
        return (int) (packed[index * WIDTH + 2] >>> 56);
    }

    /** @param paths a bit for each of the CA's paths */
    public boolean isCovered(int index, int paths) {
        return (paths & ~excluded(index)) != 0;
    }

    /** Those that one of these paths covers. */
    public Payloads coveredBy(int paths) {
        return only(index -> isCovered(index, paths));
    }

    public Payloads only(IntPredicate wanted) {
        int[] kept = IntStream.range(0, size()).filter(wanted).toArray();
        return kept.length == size()
                ? this
                : new Payloads(
                        IntStream.range(0, kept.length * WIDTH)
                                .mapToLong(i -> packed[kept[i / WIDTH] * WIDTH + i % WIDTH])
                                .toArray(),
                        fileNames,
                        Arrays.stream(kept).map(index -> fileStarts[index]).toArray());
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
                ? (rest >>> 24 & WORD) == selector.asn()
                : prefix.overlaps((rest & 1 << 16) != 0, packed[index * WIDTH], packed[index * WIDTH + 1], (int)
                        (rest >> 8 & 255));
    }

    /** Equal for equal VRPs, and otherwise as good as never; for counting distinct ones. */
    public long fingerprint(int index) {
        return mix(mix(mix(0, packed[index * WIDTH]), packed[index * WIDTH + 1]), packed[index * WIDTH + 2] << 8);
    }

    public static long fingerprint(Vrp vrp) {
        Prefix prefix = vrp.prefix();
        return mix(mix(mix(0, prefix.high()), prefix.low()), rest(vrp.asn(), prefix, vrp.maxLength()) << 8);
    }

    private static long mix(long so, long word) {
        long mixed = (so ^ word) * 0x9e3779b97f4a7c15L;
        return mixed ^ mixed >>> 29;
    }

    private static long rest(long asn, Prefix prefix, int maxLength) {
        return asn << 24 | (prefix.v6() ? 1 << 16 : 0) | prefix.length() << 8 | maxLength;
    }

    private static long clamped(long time) {
        return Math.max(0, Math.min(time, WORD));
    }

    private static final class Builder {
        private final LongStream.Builder packed = LongStream.builder();
        private final IntStream.Builder starts = IntStream.builder();
        private final StringBuilder names = new StringBuilder();
        private @Nullable String name;
        private int start;

        void add(VrpRecord vrp) {
            Prefix prefix = Prefix.parse(vrp.getPrefix()).orElseThrow();
            packed.add(prefix.high())
                    .add(prefix.low())
                    .add((long) vrp.getExcluded() << 56 | rest(vrp.getAsn(), prefix, vrp.getMaxLength()))
                    .add(clamped(vrp.getNotBefore()) << 32 | clamped(vrp.getNotAfter()));
            if (!vrp.getFile().equals(name)) {
                name = vrp.getFile();
                start = names.length();
                names.append(name).append('/');
            }
            starts.add(start);
        }

        Payloads build() {
            return new Payloads(
                    packed.build().toArray(), names.toString(), starts.build().toArray());
        }
    }

    /** Joins a CA's parts, which come in order. */
    public static final class Assembler {
        private final Map<String, Builder> partial = new HashMap<>();

        public Optional<Payloads> add(PayloadPart part) {
            if (part.getPart() == 0) {
                partial.remove(part.getCa());
            }
            Builder vrps = partial.computeIfAbsent(part.getCa(), ca -> new Builder());
            part.getVrps().forEach(vrps::add);
            if (part.getPart() < part.getParts() - 1) {
                return Optional.empty();
            }
            partial.remove(part.getCa());
            Payloads whole = vrps.build();
            return Optional.of(
                    ASSEMBLED.share(whole, (long) Arrays.hashCode(whole.packed) << 32 ^ whole.fileNames.hashCode()));
        }
    }
}
