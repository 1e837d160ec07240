package dev.postrider.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import dev.postrider.base.db.IndexScan;
import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.base.paging.Slice;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointSummary;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.endpoint.ListedEndpoint;
import dev.postrider.message.MessageFilter;
import dev.postrider.message.MessageOut;
import dev.postrider.message.Messages;
import dev.postrider.outbox.Ending;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Call its methods inside a transaction. */
@Singleton
public final class Deliveries {
    public record AtEndpoint(EndpointSummary endpoint, DeliveryState state) {}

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
        NamedQuery statement = sql.named("""
                select %s, d.status, d.reason, d.next_attempt_at
                from (:deliveries) d,
                     lateral (select * from postrider.message m where m.app_id = :app and m.id = d.message_id and %s offset 0) m
                order by d.message_id %s limit :limit""".formatted(Messages.COLUMNS, MessageFilter.CONDITION, slice.direction()));
        String which = "endpoint_id = :endpoint" + (few.isPresent() ? " and message_id = any(:few)" : "");
        List<EndpointMessageOut> rows = slice.bind(query.filter().bind(statement))
                .embed(
                        "deliveries",
                        expanded
                                ? inRange(which, query.status, slice.direction())
                                : inRangeAsShown(which, query.status, slice.direction()))
                .set("app", endpoint.appId)
                .set("endpoint", endpoint.id)
                .set("few", few.orElse(null))
                .list(row -> new EndpointMessageOut(MessageOut.withoutContent(row), DeliveryState.of(row, expanded)));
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

    public Page<MessageEndpointOut> ofMessage(
            Caller caller, Application app, String messageId, PageQuery query, boolean expandedStatuses) {
        return statesOfMessage(app, messageId, query, expandedStatuses)
                .map(each -> new MessageEndpointOut(endpoints.show(caller, each.endpoint()), each.state()));
    }

    /** Deleted endpoints too. */
    public Page<AtEndpoint> statesOfMessage(
            Application app, String messageId, PageQuery query, boolean expandedStatuses) {
        Slice slice = query.byId(IdKind.ENDPOINT, Order.ASCENDING);
        NamedQuery fitting = slice.keysThatFit(
                        sql,
                        """
                select %s, d.status, d.reason, d.next_attempt_at from postrider.endpoint e,
                lateral (select * from postrider.delivery_state where endpoint_id = e.id and message_id = :message offset 0) d
                where e.app_id = :app and e.id > :above and e.id < :below
                order by e.id %s limit :limit""".formatted(ListedEndpoint.WEIGHED_COLUMNS, slice.direction()),
                        "id",
                        ListedEndpoint.WEIGHT,
                        "status",
                        "reason",
                        "next_attempt_at")
                .set("app", app.id)
                .set("message", messageId);
        Page<Map.Entry<String, DeliveryState>> states = slice.page(
                fitting, row -> Map.entry(row.text("id"), DeliveryState.of(row, expandedStatuses)), Map.Entry::getKey);
        Map<String, DeliveryState> byEndpoint =
                states.data().stream().collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
        return ListedEndpoint.load(slice, states.map(Map.Entry::getKey))
                .map(endpoint -> new AtEndpoint(endpoint, requireNonNull(byEndpoint.get(endpoint.id))));
    }

    /**
     * One endpoint's deliveries between {@code :above} and {@code :below}, in order. It reads only the tables that can
     * hold the status, each along an index, so that its cost follows the rows that are used.
     *
     * @param which a condition that fixes {@code endpoint_id}
     */
    public static IndexScan inRange(String which, @Nullable Status status, String direction) {
        String range = range(which);
        String ended = ended(range, status == null ? "true" : "status = '" + status.stored + "'", direction);
        String waiting =
                "(select message_id, status, null::text as reason, next_attempt_at from postrider.waiting_delivery where %s %s order by message_id %s)"
                        .formatted(range, status == null ? "" : "and status = '" + status.stored + "'", direction);
        if (status == null) {
            return new IndexScan(ended + " union all " + waiting);
        }
        return new IndexScan(status == Status.PENDING || status == Status.SENDING ? waiting : ended);
    }

    /** The same by the status that {@link DeliveryState} shows to a caller who knows no canceled. */
    private static IndexScan inRangeAsShown(String which, @Nullable Status status, String direction) {
        String range = range(which);
        String byTransformation = "reason = '" + Ending.CANCELED_BY_TRANSFORMATION.wireName() + "'";
        if (status == Status.SUCCESS) {
            return new IndexScan(ended(range, "(status = 'succeeded' or " + byTransformation + ")", direction));
        }
        if (status == Status.FAIL) {
            return new IndexScan(ended(range, "status = 'failed'", direction) + " union all "
                    + ended(range, "status = 'canceled' and not " + byTransformation, direction));
        }
        return inRange(which, status, direction);
    }

    private static String range(String which) {
        return which + " and message_id > :above and message_id < :below";
    }

    private static String ended(String range, String condition, String direction) {
        return "(select message_id, status::text, reason, null::timestamptz as next_attempt_at from postrider.delivery where %s and %s order by message_id %s)"
                .formatted(range, condition, direction);
    }
}
