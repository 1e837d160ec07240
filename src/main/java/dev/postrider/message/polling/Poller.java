package dev.postrider.message.polling;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.QueryValues;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The three ways to read: by iterator, as a consumer that acknowledges by iterator, and as one that leases and commits. */
@Singleton
final class Poller {
    private final PollLog log;
    private final Consumers consumers;
    private final AuditLog audit;
    private final Clock clock;

    Poller(PollLog log, Consumers consumers, AuditLog audit, Clock clock) {
        this.log = log;
        this.consumers = consumers;
        this.audit = audit;
        this.clock = clock;
    }

    PollOut poll(Caller caller, Endpoint endpoint, PollQuery query) {
        log.lock(endpoint);
        Instant after = query.after;
        Position from =
                given(endpoint, query).orElseGet(() -> after == null ? Position.START : log.at(endpoint, after));
        return page(log.read(caller, endpoint, from, query));
    }

    /** An iterator acknowledges all before it. Without one, the consumer goes on from the last that it passed. */
    PollOut pollAs(Caller caller, Endpoint endpoint, String consumer, IteratorQuery query) {
        log.lock(endpoint);
        Position from = given(endpoint, query)
                .or(() -> consumers.find(endpoint, consumer).map(Consumers.State::committed))
                .orElse(Position.START);
        consumers.save(endpoint, consumer, new Consumers.State(from, null));
        return page(log.read(caller, endpoint, from, query));
    }

    SeekOut seek(Caller caller, Endpoint endpoint, String consumer, Instant after) {
        log.lock(endpoint);
        Position position = log.at(endpoint, after);
        consumers.save(endpoint, consumer, new Consumers.State(position, null));
        audit.record(
                caller.actor(),
                "endpoint.consumer.seek",
                endpoint.subject(),
                Map.of("consumer", consumer, "after", after));
        return new SeekOut(position.iterator());
    }

    /** A commit covers everything before it, so a consumer has one page out at a time. */
    LeasedOut lease(Caller caller, Endpoint endpoint, String consumer, LeaseQuery query) {
        Duration lease = query.lease();
        log.lock(endpoint);
        Consumers.State state = consumers
                .find(endpoint, consumer)
                .orElseGet(() -> new Consumers.State(
                        query.startingPosition == LeaseQuery.StartingPosition.LATEST
                                ? log.end(caller, endpoint)
                                : Position.START,
                        null));
        if (state.hold() != null && state.hold().until().isAfter(clock.instant())) {
            return new LeasedOut(List.of(), true);
        }
        PollLog.Reading reading = log.read(caller, endpoint, state.committed(), query);
        List<PolledMessageOut> page = reading.messages();
        consumers.save(
                endpoint,
                consumer,
                page.isEmpty()
                        ? new Consumers.State(reading.next(), null)
                        : new Consumers.State(
                                state.committed(),
                                new Consumers.Hold(
                                        page.get(page.size() - 1).offset(),
                                        clock.instant().plus(lease))));
        return new LeasedOut(page, reading.done());
    }

    /** Also counts after the lease has ended, since the work was done. It never moves a consumer back. */
    void commit(Endpoint endpoint, String consumer, long offset) {
        log.lock(endpoint);
        Consumers.State state = consumers.find(endpoint, consumer).orElseThrow(() -> ApiException.notFound("consumer"));
        if (offset <= state.committed().offset()) {
            return;
        }
        if (offset > log.lastOffset(endpoint)) {
            throw ApiException.invalidField("offset", "must be the offset of a message from this polling endpoint");
        }
        Consumers.Hold hold = state.hold();
        consumers.save(
                endpoint,
                consumer,
                new Consumers.State(
                        state.committed().at(offset), hold == null || offset >= hold.offset() ? null : hold));
    }

    void forget(Caller caller, Endpoint endpoint, String consumer) {
        log.lock(endpoint);
        if (!consumers.delete(endpoint, consumer)) {
            throw ApiException.notFound("consumer");
        }
        audit.record(caller.actor(), "endpoint.consumer.delete", endpoint.subject(), Map.of("consumer", consumer));
    }

    /** An iterator past the end, as from another endpoint, would silently skip the messages to come. */
    private Optional<Position> given(Endpoint endpoint, IteratorQuery query) {
        return Optional.ofNullable(QueryValues.text(query.iterator))
                .map(iterator -> Position.parse(iterator)
                        .filter(position -> position.offset() <= log.lastOffset(endpoint))
                        .orElseThrow(() -> ApiException.invalidQuery(
                                "iterator", "must be an iterator from this polling endpoint")));
    }

    private static PollOut page(PollLog.Reading reading) {
        return new PollOut(reading.messages(), reading.next().iterator(), reading.done());
    }
}
