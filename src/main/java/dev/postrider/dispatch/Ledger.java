package dev.postrider.dispatch;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import dev.postrider.courier.ResponseText;
import dev.postrider.courier.Trip;
import dev.postrider.db.Columns;
import dev.postrider.db.Sql;
import dev.postrider.egress.Exchange;
import dev.postrider.endpoint.DisabledReason;
import dev.postrider.endpoint.EndpointChanges;
import dev.postrider.id.IdKind;
import dev.postrider.operational.OperationalEvents;
import dev.postrider.outbox.Ending;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.Leases;
import dev.postrider.outbox.Wakeups;
import dev.postrider.settings.Settings;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;

/** Stores one batch of results in one transaction: attempts, outbox rows, and what follows from them. */
@Singleton
final class Ledger {
    private record Attempt(Job job, Trip.Attempted trip, String id) {}

    private record Disabling(String endpointId, int revision, DisabledReason reason) {}

    private record TypeKey(String tenantId, String eventType) {}

    /** A batch, sorted into statements. It is made once, so that writing it again stores the same attempts. */
    final class Entries {
        private final List<Attempt> attempts = new ArrayList<>();
        private final List<Attempt> retriable = new ArrayList<>();
        private final List<Leases.End> ends = new ArrayList<>();
        private final List<Leases.Park> parks = new ArrayList<>();
        private final List<Lease> renewals = new ArrayList<>();
        private final Set<Disabling> disablings = new TreeSet<>(comparing(Disabling::endpointId));

        private void add(Result result) {
            if (result instanceof Result.Renewal renewal) {
                renewals.add(renewal.lease());
            } else if (result instanceof Result.Declined declined) {
                parks.add(new Leases.Park(declined.lease(), null));
            } else if (result instanceof Result.Finished finished) {
                if (finished.trip() instanceof Trip.Attempted trip) {
                    add(new Attempt(finished.job(), trip, IdKind.ATTEMPT.next(trip.startedAt())));
                } else if (finished.trip() instanceof Trip.Unneeded unneeded) {
                    ends.add(new Leases.End(finished.job().lease, unneeded.ending()));
                } else {
                    parks.add(new Leases.Park(finished.job().lease, null));
                }
            }
        }

        private void add(Attempt attempt) {
            attempts.add(attempt);
            Lease lease = attempt.job().lease;
            String wish =
                    attempt.trip().responseHeader("webhook-delivery").orElse("").strip();
            boolean gone = attempt.trip().statusCode() == 410;
            if (gone || wish.equalsIgnoreCase("disable")) {
                disablings.add(new Disabling(
                        lease.endpointId(),
                        attempt.job().destination.revision(),
                        gone ? DisabledReason.GONE : DisabledReason.REQUESTED));
            }
            if (attempt.trip().succeeded()) {
                ends.add(new Leases.End(lease, Ending.SUCCEEDED));
            } else if (lease.isManual()) {
                ends.add(new Leases.End(lease, Ending.RESEND_FAILED));
            } else if (wish.equalsIgnoreCase("abort-message")) {
                ends.add(new Leases.End(lease, Ending.ABORTED_BY_RECEIVER));
            } else {
                retriable.add(attempt);
            }
        }

        void write() {
            List<Leases.End> allEnds = new ArrayList<>(ends);
            List<Leases.Park> allParks = new ArrayList<>(parks);
            Map<TypeKey, List<Duration>> typeSchedules = eventTypeSchedules(retriable);
            for (Attempt failure : retriable) {
                Lease lease = failure.job().lease;
                retryAt(failure, typeSchedules)
                        .ifPresentOrElse(
                                time -> allParks.add(new Leases.Park(lease, time)),
                                () -> allEnds.add(new Leases.End(lease, Ending.RETRIES_EXHAUSTED)));
            }
            sql.inTransaction(() -> {
                leases.renew(renewals);
                insert(attempts);
                // Parking comes first: a resend that succeeds deletes its delivery's row, wherever that has moved.
                events.emit(leases.park(allParks));
                events.emit(leases.end(allEnds));
                disablings.forEach(
                        each -> endpoints.disableAutomatically(each.endpointId(), each.revision(), each.reason()));
            });
            if (allEnds.stream().anyMatch(end -> end.lease().inLine())) {
                wakeups.wakeAfterCommit();
            }
        }
    }

    private final Sql sql;
    private final Leases leases;
    private final Wakeups wakeups;
    private final OperationalEvents events;
    private final EndpointChanges endpoints;
    private final List<Duration> defaultSchedule;

    Ledger(
            Sql sql,
            Leases leases,
            Wakeups wakeups,
            OperationalEvents events,
            EndpointChanges endpoints,
            Settings settings) {
        this.sql = sql;
        this.leases = leases;
        this.wakeups = wakeups;
        this.events = events;
        this.endpoints = endpoints;
        this.defaultSchedule = settings.retrySchedule();
    }

    Entries entriesFor(List<Result> results) {
        Entries entries = new Entries();
        // Rows of one endpoint share index pages, which PostgreSQL then finds in the processor's cache.
        results.stream()
                .sorted(comparing(result -> result.lease().endpointId()))
                .forEach(entries::add);
        return entries;
    }

    private Optional<Instant> retryAt(Attempt failure, Map<TypeKey, List<Duration>> typeSchedules) {
        Job job = failure.job();
        List<Duration> schedule = requireNonNullElse(
                job.destination.retrySchedule(),
                typeSchedules.getOrDefault(new TypeKey(job.destination.tenantId(), job.eventType), defaultSchedule));
        Instant failedAt = failure.trip()
                .startedAt()
                .plus(failure.trip().exchange().duration())
                .plusNanos(999_999);
        return RetryPolicy.next(
                schedule,
                job.lease.failures(),
                failedAt,
                failure.trip().responseHeader("retry-after"),
                ThreadLocalRandom.current().nextDouble());
    }

    private Map<TypeKey, List<Duration>> eventTypeSchedules(List<Attempt> failures) {
        if (failures.isEmpty()) {
            return Map.of();
        }
        List<TypeKey> types = failures.stream()
                .map(each -> new TypeKey(each.job().destination.tenantId(), each.job().eventType))
                .distinct()
                .toList();
        return sql
                .list(
                        """
                select tenant_id, name, retry_schedule_millis from postrider.event_type
                where (tenant_id, name) in (select * from unnest(?::text[], ?::text[])) and retry_schedule_millis is not null""",
                        row -> Map.entry(
                                new TypeKey(row.text("tenant_id"), row.text("name")),
                                requireNonNull(row.listOrNull("retry_schedule_millis", Long.class)).stream()
                                        .map(Duration::ofMillis)
                                        .toList()),
                        new Columns<>(types)
                                .text(TypeKey::tenantId)
                                .text(TypeKey::eventType)
                                .arguments())
                .stream()
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private void insert(List<Attempt> attempts) {
        if (attempts.isEmpty()) {
            return;
        }
        sql.execute(
                "select postrider.record_attempts(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                new Columns<>(attempts)
                        .text(each -> each.job().destination.tenantId())
                        .text(each -> each.job().lease.appId())
                        .text(each -> each.job().lease.endpointId())
                        .text(each -> each.job().lease.messageId())
                        .text(Attempt::id)
                        .millis(each -> each.trip().startedAt())
                        .integer(each -> (int) each.trip().exchange().duration().toMillis())
                        .integer(each -> Math.min(each.trip().statusCode(), 999))
                        .flag(each -> each.trip().succeeded())
                        .flag(each -> each.job().lease.isManual())
                        .text(each -> each.trip().url())
                        .text(each -> each.trip().exchange() instanceof Exchange.Failed failed
                                ? failed.failure().name().toLowerCase(Locale.ROOT)
                                : null)
                        .text(each -> each.trip().signature())
                        .bytes(each -> each.trip().extraHeaders().sealedForLog())
                        .text(each -> ResponseText.headers(each.trip().exchange()))
                        .text(each -> ResponseText.of(each.trip().exchange()))
                        .arguments());
    }
}
