package org.rollcall.console.web;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rollcall.console.Census;
import org.rollcall.console.Health;
import org.rollcall.console.Picture;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.ManifestSeen;
import org.rollcall.schemas.view.Alerts;

/** Lays out the charts. The content security policy forbids inline styles, so each is SVG with plain attributes. */
public final class Charts {
    private static final int COLUMNS = 48;
    private static final long[] STEPS = {10, 30, 60, 300, 900, 1800};
    private static final int WINDOWS = 40;

    private Charts() {}

    /** A rectangle; {@code x} and {@code width} are percentages. */
    public record Box(String x, String width, int y, int height, String kind, String title) {}

    public record Chart(List<Box> boxes, long from, long to, int peak) {}

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f%%", 100 * share);
    }

    /** One failing CA among thousands still gets a sliver that can be seen. */
    public static List<Box> bar(Census.Tally tally) {
        ToDoubleFunction<Health> weight = health -> tally.of(health) == 0 || health == Health.REMOVED
                ? 0
                : Math.max(tally.of(health), tally.total() / 50.0);
        double total = Arrays.stream(Health.values()).mapToDouble(weight).sum();
        List<Box> boxes = new ArrayList<>();
        double at = 0;
        for (Health health : Health.values()) {
            if (weight.applyAsDouble(health) > 0) {
                boxes.add(new Box(
                        percent(at / total),
                        percent(weight.applyAsDouble(health) / total),
                        0,
                        8,
                        health.text(),
                        tally.of(health) + " " + health.text()));
            }
            at += weight.applyAsDouble(health);
        }
        return boxes;
    }

    /** Alerts opened in the last day, or in as much of it as has any; critical below warning. */
    public static Chart opened(Picture now, int height) {
        long[][] times = Stream.of(Alerts.CRITICAL, Alerts.WARNING)
                .map(severity -> now.everyAlert()
                        .filter(event -> event.getSeverity().equals(severity))
                        .mapToLong(event -> Text.seconds(event.getSince()))
                        .toArray())
                .toArray(long[][]::new);
        long span = now.time()
                - Arrays.stream(times).flatMapToLong(Arrays::stream).min().orElse(0);
        long step = Arrays.stream(STEPS)
                .filter(seconds -> seconds * (COLUMNS - 1) > span)
                .findFirst()
                .orElse(STEPS[STEPS.length - 1]);
        long from = (now.time() / step + 1 - COLUMNS) * step;
        int[][] counts = new int[COLUMNS][2];
        IntStream.range(0, 2)
                .forEach(kind -> Arrays.stream(times[kind])
                        .filter(time -> time >= from)
                        .forEach(time -> counts[(int) Math.min(COLUMNS - 1, (time - from) / step)][kind]++));
        int peak = Arrays.stream(counts)
                .mapToInt(column -> column[0] + column[1])
                .max()
                .orElse(0);
        List<Box> boxes = new ArrayList<>();
        for (int column = 0; column < COLUMNS; column++) {
            int top = height;
            for (int kind = 0; kind < 2; kind++) {
                String severity = kind == 0 ? Alerts.CRITICAL : Alerts.WARNING;
                int tall = counts[column][kind] == 0 ? 0 : Math.max(2, counts[column][kind] * (height - 4) / peak);
                top -= tall;
                if (tall > 0) {
                    boxes.add(new Box(
                            percent((double) column / COLUMNS),
                            percent(0.8 / COLUMNS),
                            top,
                            tall,
                            severity,
                            counts[column][kind] + " " + severity + " at " + Show.time(from + column * step)));
                }
            }
        }
        return new Chart(boxes, from, now.time(), peak);
    }

    /** One row for each manifest, from its thisUpdate to its nextUpdate; the title is its number. */
    public static Chart windows(List<ManifestSeen> all, long now) {
        List<ManifestSeen> manifests = all.subList(Math.max(0, all.size() - WINDOWS), all.size());
        long from =
                manifests.stream().mapToLong(ManifestSeen::getThisUpdate).min().orElse(now);
        long to = Math.max(
                from + 1,
                Math.max(
                        now,
                        manifests.stream()
                                .mapToLong(ManifestSeen::getNextUpdate)
                                .max()
                                .orElse(now)));
        List<Box> boxes = new ArrayList<>();
        for (ManifestSeen seen : manifests) {
            String kind =
                    boxes.size() < manifests.size() - 1 ? "removed" : seen.getNextUpdate() < now ? "failed" : "current";
            boxes.add(new Box(
                    percent((double) (seen.getThisUpdate() - from) / (to - from)),
                    percent(Math.max(0.004, (double) (seen.getNextUpdate() - seen.getThisUpdate()) / (to - from))),
                    4 + 22 * boxes.size(),
                    14,
                    kind,
                    seen.getNumber()));
        }
        return new Chart(boxes, from, to, 0);
    }

    public static String position(Chart chart, long time) {
        return percent(Math.max(0, (double) (time - chart.from) / (chart.to - chart.from)));
    }
}
