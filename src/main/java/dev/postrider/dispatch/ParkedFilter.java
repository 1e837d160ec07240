package dev.postrider.dispatch;

import static java.util.stream.Collectors.toMap;

import dev.postrider.base.compute.ComputePool;
import dev.postrider.base.db.DatabaseTurns;
import dev.postrider.base.db.PeriodicJobs;
import dev.postrider.base.paging.Portions;
import dev.postrider.base.share.Account;
import dev.postrider.base.share.AccountQueues;
import dev.postrider.base.share.Share;
import dev.postrider.base.share.Turns;
import dev.postrider.endpoint.EndpointOutline;
import dev.postrider.endpoint.controls.StoredFilters;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Queues;
import dev.postrider.outbox.UnfilteredRows;
import dev.postrider.outbox.UnfilteredRows.Judged;
import dev.postrider.outbox.UnfilteredRows.Unfiltered;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Drops the parked deliveries that their endpoint's filter does not want, so that they wait for no throttle, line, time,
 * pause or poll. Each portion is read, judged and stored in its account's turns, and holds no connection while it is judged.
 */
@Singleton
final class ParkedFilter {
    private static final String JOB = "filter parked deliveries";
    private static final int ENDPOINTS_AT_ONCE = 100;
    private static final int ROWS_AT_ONCE = 500;
    private static final int BYTES_AT_ONCE = 512 << 10;
    private static final long LONGEST_JUDGING = TimeUnit.MILLISECONDS.toNanos(20);

    /** @param messages by id, of the rows that are to be judged now and still have a payload */
    private record Portion(List<Unfiltered> found, List<Unfiltered> toJudge, Map<String, Message> messages) {}

    private final AccountQueues<String> endpointIds;

    /** Bounds the payloads in memory. */
    private final Turns portions = new Turns(8, new Share(0.25, 0.5));

    private final UnfilteredRows rows;
    private final Queues queues;
    private final StoredFilters filters;
    private final DatabaseTurns database;
    private final ComputePool pool;
    private final PeriodicJobs jobs;

    ParkedFilter(
            Dispatcher dispatcher,
            UnfilteredRows rows,
            Queues queues,
            StoredFilters filters,
            DatabaseTurns database,
            ComputePool pool,
            PeriodicJobs jobs) {
        this.endpointIds = new AccountQueues<>(ENDPOINTS_AT_ONCE, id -> 0, dispatcher.lanes.adoptions);
        this.rows = rows;
        this.queues = queues;
        this.filters = filters;
        this.database = database;
        this.pool = pool;
        this.jobs = jobs;
    }

    /** Does not block. A queue that has more to judge afterwards is due again, and so is added again. */
    void add(EndpointOutline endpoint) {
        if (endpointIds.add(endpoint.account(), endpoint.id())) {
            filterInTurn(endpoint.account());
        }
    }

    private void filterInTurn(Account account) {
        portions.during(account, () -> filter(account)).onComplete(done -> {
            if (done.failed()) {
                jobs.report(JOB, done.cause());
                endpointIds.removeAll(account);
            } else if (endpointIds.hasMore(account)) {
                filterInTurn(account);
            }
        });
    }

    private Future<Boolean> filter(Account account) {
        return database.run(account, () -> read(endpointIds.takePortion(account)))
                .compose(portion -> portion.found().isEmpty()
                        ? Future.succeededFuture(true)
                        : pool.run(account, "filters of " + account.member(), () -> judge(portion))
                                .compose(verdicts -> database.run(account, () -> store(account, portion, verdicts))));
    }

    private Portion read(List<String> ids) {
        List<Unfiltered> found = rows.oldest(ids, ROWS_AT_ONCE / ids.size());
        List<Unfiltered> toJudge = Portions.reaching(BYTES_AT_ONCE, found, Unfiltered::payloadBytes);
        List<Message> messages = toJudge.isEmpty()
                ? List.of()
                : queues.load(
                        toJudge.stream().map(Unfiltered::message).distinct().toList());
        return new Portion(found, toJudge, messages.stream().collect(toMap(Message::id, message -> message)));
    }

    /** As many as there is time for, and one at least. One without a payload is kept, to fail where it can be seen. */
    private List<Judged> judge(Portion portion) {
        long start = System.nanoTime();
        List<Judged> verdicts = new ArrayList<>();
        for (Unfiltered row : portion.toJudge()) {
            Message message = portion.messages().get(row.message().messageId());
            verdicts.add(new Judged(
                    row,
                    message == null
                            || filters.wants(
                                    row.filter(),
                                    message.envelope(),
                                    message.content().payload())));
            if (System.nanoTime() - start > LONGEST_JUDGING) {
                break;
            }
        }
        return verdicts;
    }

    private boolean store(Account account, Portion portion, List<Judged> verdicts) {
        rows.store(account.tenant(), verdicts);
        Set<String> unserved = new LinkedHashSet<>();
        portion.found().forEach(row -> unserved.add(row.endpointId()));
        verdicts.forEach(verdict -> unserved.remove(verdict.row().endpointId()));
        endpointIds.putBack(account, List.copyOf(unserved));
        return true;
    }
}
