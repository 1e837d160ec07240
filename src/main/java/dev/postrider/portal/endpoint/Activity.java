package dev.postrider.portal.endpoint;

import static java.util.stream.Collectors.groupingBy;

import dev.postrider.history.stats.EndpointStats;
import dev.postrider.history.stats.Period;
import dev.postrider.portal.page.Chart;
import dev.postrider.portal.page.DisplayFormats;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An endpoint's attempts over a range that ends now, from the hourly tallies. */
public record Activity(List<EndpointStats.Hour> buckets) {
    public enum Range {
        DAY("24h", "24 hours", 24, 1),
        WEEK("7d", "7 days", 28, 6),
        MONTH("28d", "28 days", 28, 24);

        final String key;
        final String label;
        private final int buckets;
        private final int hoursEach;

        Range(String key, String label, int buckets, int hoursEach) {
            this.key = key;
            this.label = label;
            this.buckets = buckets;
            this.hoursEach = hoursEach;
        }

        static Range of(@Nullable String key) {
            return Stream.of(values())
                    .filter(range -> range.key.equals(key))
                    .findFirst()
                    .orElse(DAY);
        }
    }

    static Activity of(EndpointStats stats, String endpointId, Range range, Instant now) {
        long width = Duration.ofHours(range.hoursEach).toSeconds();
        long last = now.getEpochSecond() / width;
        long first = last - range.buckets + 1;
        Map<Long, List<EndpointStats.Hour>> hours =
                stats.hours(endpointId, new Period(Instant.ofEpochSecond(first * width), null)).stream()
                        .collect(groupingBy(hour -> hour.start().getEpochSecond() / width));
        return new Activity(LongStream.rangeClosed(first, last)
                .mapToObj(bucket -> sum(Instant.ofEpochSecond(bucket * width), hours.getOrDefault(bucket, List.of())))
                .toList());
    }

    public long succeeded() {
        return total().succeeded();
    }

    public long failed() {
        return total().failed();
    }

    public long attempts() {
        return succeeded() + failed();
    }

    /** Rounded down, so that 100% means that nothing failed. */
    public String successRate() {
        long attempts = attempts();
        if (attempts == 0) {
            return "–";
        }
        long permille = 1000 * succeeded() / attempts;
        return permille / 10 + (permille % 10 == 0 ? "" : "." + permille % 10) + "%";
    }

    public String latency() {
        Long mean = meanMillis(total());
        return mean == null ? "–" : DisplayFormats.millis(mean);
    }

    public Chart attemptChart() {
        return Chart.of(
                buckets.stream()
                        .map(each -> Chart.attempts(each.start(), each.succeeded(), each.failed()))
                        .toList(),
                DisplayFormats::count);
    }

    public Chart latencyChart() {
        return Chart.of(
                buckets.stream()
                        .map(each -> {
                            Long mean = meanMillis(each);
                            return new Chart.Point(
                                    each.start(),
                                    mean,
                                    0,
                                    mean == null ? "no attempts" : DisplayFormats.millis(mean) + " on average");
                        })
                        .toList(),
                DisplayFormats::millis);
    }

    private EndpointStats.Hour total() {
        return sum(buckets.get(0).start(), buckets);
    }

    private static @Nullable Long meanMillis(EndpointStats.Hour hour) {
        long attempts = hour.succeeded() + hour.failed();
        return attempts == 0 ? null : Long.valueOf(hour.totalDurationMs() / attempts);
    }

    private static EndpointStats.Hour sum(Instant start, List<EndpointStats.Hour> hours) {
        return new EndpointStats.Hour(
                start,
                hours.stream().mapToLong(EndpointStats.Hour::succeeded).sum(),
                hours.stream().mapToLong(EndpointStats.Hour::failed).sum(),
                hours.stream().mapToLong(EndpointStats.Hour::totalDurationMs).sum(),
                hours.stream().mapToLong(EndpointStats.Hour::canceledDeliveries).sum());
    }
}
