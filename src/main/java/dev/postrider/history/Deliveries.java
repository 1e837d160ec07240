package dev.postrider.history;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.access.Caller;
import dev.postrider.application.Application;
import dev.postrider.db.Sql;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.id.IdKind;
import dev.postrider.message.MessageFilter;
import dev.postrider.message.MessageOut;
import dev.postrider.message.Messages;
import dev.postrider.paging.Order;
import dev.postrider.paging.Page;
import dev.postrider.paging.PageQuery;
import dev.postrider.paging.Slice;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Call its methods inside a transaction. */
@Singleton
public final class Deliveries {
    private final Sql sql;
    private final Messages messages;
    private final Endpoints endpoints;

    Deliveries(Sql sql, Messages messages, Endpoints endpoints) {
        this.sql = sql;
        this.messages = messages;
        this.endpoints = endpoints;
    }

    public Page<EndpointMessageOut> toEndpoint(Caller caller, Endpoint endpoint, DeliveryQuery query) {
        Slice slice = query.byTime(IdKind.MESSAGE, query.after, query.before);
        boolean expanded = requireNonNullElse(query.expandedStatuses, false);
        Optional<List<String>> few = messages.idsIfFew(endpoint.appId, query.filter());
        List<EndpointMessageOut> rows = sql.alongIndexes(() -> slice.bind(query.filter()
                        .bind(sql.named("""
                select %s, d.status, d.reason, d.next_attempt_at
                from (%s) d,
                     lateral (select * from postrider.message m where m.app_id = :app and m.id = d.message_id and %s offset 0) m
                order by d.message_id %s limit :limit""".formatted(
                                        Messages.COLUMNS,
                                        inRange(
                                                query.status,
                                                slice.direction(),
                                                few.isPresent() ? "message_id = any(:few)" : "true"),
                                        MessageFilter.CONDITION,
                                        slice.direction()))))
                .set("app", endpoint.appId)
                .set("endpoint", endpoint.id)
                .set("few", few.orElse(null))
                .list(row -> new EndpointMessageOut(MessageOut.withoutContent(row), DeliveryState.of(row, expanded))));
        return query.wantsContent()
                ? messages.pageWithPayloads(
                        caller,
                        endpoint.application(),
                        slice,
                        rows,
                        row -> row.message().id(),
                        (row, payload) -> new EndpointMessageOut(row.message().withPayload(payload), row.delivery()))
                : slice.page(rows, row -> row.message().id());
    }

    /** Deleted endpoints too. */
    public Page<MessageEndpointOut> ofMessage(
            Caller caller, Application app, String messageId, PageQuery query, boolean expandedStatuses) {
        Slice slice = query.byId(IdKind.ENDPOINT, Order.ASCENDING);
        List<Map.Entry<String, DeliveryState>> rows = slice.bind(sql.named("""
                select d.* from postrider.endpoint e,
                    lateral (select * from postrider.delivery_state where endpoint_id = e.id and message_id = :message offset 0) d
                where e.app_id = :app and e.id > :above and e.id < :below
                order by e.id %s limit :limit""".formatted(slice.direction())))
                .set("app", app.id)
                .set("message", messageId)
                .list(row -> Map.entry(row.text("endpoint_id"), DeliveryState.of(row, expandedStatuses)));
        return slice.page(rows, Map.Entry::getKey)
                .map(row -> new MessageEndpointOut(
                        endpoints.show(caller, endpoints.requireEvenDeleted(app, row.getKey())), row.getValue()));
    }

    /**
     * A query for the deliveries to {@code :endpoint} between {@code :above} and {@code :below}, in order. It reads
     * only the tables that can hold the status, each along an index, so that its cost follows the rows that are used.
     * Run it in {@link Sql#alongIndexes}.
     */
    public static String inRange(@Nullable Status status, String direction) {
        return inRange(status, direction, "true");
    }

    private static String inRange(@Nullable Status status, String direction, String condition) {
        String range = "endpoint_id = :endpoint and message_id > :above and message_id < :below and " + condition;
        String ended =
                "(select message_id, status::text, reason, null::timestamptz as next_attempt_at from postrider.delivery where %s %s order by message_id %s)"
                        .formatted(range, status == null ? "" : "and status = '" + status.stored + "'", direction);
        String waiting =
                "(select message_id, status, null::text as reason, next_attempt_at from postrider.waiting_delivery where %s %s order by message_id %s)"
                        .formatted(range, status == null ? "" : "and status = '" + status.stored + "'", direction);
        if (status == null) {
            return ended + " union all " + waiting;
        }
        return status == Status.PENDING || status == Status.SENDING ? waiting : ended;
    }
}
