package dev.postrider.portal.page;

import static java.util.stream.Collectors.toMap;

import dev.postrider.history.stats.Usage;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** A tenant's last 30 days, as its own page and the operator's show them. */
public record UsageReport(List<Usage.Day> days) {
    private static final int DAYS = 30;

    public static UsageReport of(Usage usage, String tenantId, Instant now) {
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        LocalDate first = today.minusDays(DAYS - 1);
        Map<LocalDate, Usage.Day> used =
                usage.days(tenantId, first, today).stream().collect(toMap(Usage.Day::day, day -> day));
        return new UsageReport(first.datesUntil(today.plusDays(1))
                .map(day -> used.getOrDefault(day, new Usage.Day(day, 0, 0, 0, 0)))
                .toList());
    }

    public long requests() {
        return sum(Usage.Day::requests);
    }

    public long messages() {
        return sum(Usage.Day::messages);
    }

    public long succeeded() {
        return sum(Usage.Day::succeededAttempts);
    }

    public long failed() {
        return sum(Usage.Day::failedAttempts);
    }

    /** Newest first. */
    public List<Usage.Day> usedDays() {
        return days.stream()
                .filter(day -> day.requests() + day.messages() + day.succeededAttempts() + day.failedAttempts() > 0)
                .sorted(Comparator.comparing(Usage.Day::day).reversed())
                .toList();
    }

    public Chart messageChart() {
        return Chart.of(
                days.stream()
                        .map(day -> Chart.count(start(day), day.messages(), "messages"))
                        .toList(),
                DisplayFormats::count);
    }

    public Chart attemptChart() {
        return Chart.of(
                days.stream()
                        .map(day -> Chart.attempts(start(day), day.succeededAttempts(), day.failedAttempts()))
                        .toList(),
                DisplayFormats::count);
    }

    private long sum(ToLongFunction<Usage.Day> figure) {
        return days.stream().mapToLong(figure).sum();
    }

    private static Instant start(Usage.Day day) {
        return day.day().atStartOfDay(ZoneOffset.UTC).toInstant();
    }
}
