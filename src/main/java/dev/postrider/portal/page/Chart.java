package dev.postrider.portal.page;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The geometry of a chart over time, in percent, so that its SVG fits any width without stretching text or dots. */
public record Chart(List<Column> columns, List<Segment> line, String top, String middle, boolean daily) {
    /** Failures are stacked on the value. A null value is a gap. */
    public record Point(Instant at, @Nullable Long value, long failed, String label) {}

    public record Column(Point point, double x, double width, double height, double failedHeight) {
        public double center() {
            return round(x + width / 2);
        }

        public double y() {
            return round(100 - height);
        }

        public double failedY() {
            return round(100 - height - failedHeight);
        }

        public boolean known() {
            return point.value() != null;
        }
    }

    public record Segment(Column from, Column to) {}

    private static final double BAR_SHARE = 0.72;
    /** One failure among a million successes must still show. */
    private static final double LEAST_HEIGHT = 1.2;

    /** The points are evenly spaced, and at least two. */
    public static Chart of(List<Point> points, Function<Long, String> unit) {
        long top = roundUp(points.stream()
                .mapToLong(point -> requireNonNullElse(point.value(), 0L) + point.failed())
                .max()
                .orElse(0));
        double step = 100.0 / points.size();
        List<Column> columns = IntStream.range(0, points.size())
                .mapToObj(i -> new Column(
                        points.get(i),
                        round((i + (1 - BAR_SHARE) / 2) * step),
                        round(step * BAR_SHARE),
                        height(requireNonNullElse(points.get(i).value(), 0L), top),
                        height(points.get(i).failed(), top)))
                .toList();
        List<Segment> line = IntStream.range(1, columns.size())
                .mapToObj(i -> new Segment(columns.get(i - 1), columns.get(i)))
                .filter(segment -> segment.from().known() && segment.to().known())
                .toList();
        boolean daily = Duration.between(points.get(0).at(), points.get(1).at()).toDays() > 0;
        return new Chart(columns, line, unit.apply(top), unit.apply(top / 2), daily);
    }

    public static Point attempts(Instant at, long succeeded, long failed) {
        return new Point(
                at,
                succeeded,
                failed,
                DisplayFormats.count(succeeded) + " succeeded, " + DisplayFormats.count(failed) + " failed");
    }

    public static Point count(Instant at, long count, String things) {
        return new Point(at, count, 0, DisplayFormats.count(count) + " " + things);
    }

    public List<Instant> ticks() {
        return IntStream.of(0, columns.size() / 2, columns.size() - 1)
                .mapToObj(i -> columns.get(i).point().at())
                .toList();
    }

    public boolean blank() {
        return columns.stream().allMatch(column -> column.height() + column.failedHeight() == 0);
    }

    /** To a number with a round half. */
    private static long roundUp(long most) {
        long magnitude = 1;
        while (magnitude * 10 < most) {
            magnitude *= 10;
        }
        return Math.max(1, (most + 2 * magnitude - 1) / (2 * magnitude)) * 2 * magnitude;
    }

    private static double height(long value, long top) {
        return value == 0 ? 0 : round(Math.max(LEAST_HEIGHT, 100.0 * value / top));
    }

    private static double round(double percent) {
        return Math.round(percent * 100) / 100.0;
    }
}
