package dev.postrider.message;

import static java.util.stream.Collectors.toMap;

import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.json.RawJson;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.Portions;
import dev.postrider.base.paging.Slice;
import dev.postrider.base.paging.Weight;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and expunges stored messages. Call its methods inside a transaction. */
@Singleton
public final class Messages {
    /** The columns of {@link MessageOut#withoutContent}, for a query that calls the message table {@code m}. */
    public static final String COLUMNS =
            "m.id, m.created_at, m.event_type, m.event_id, m.channels, m.tags, m.ordering_key, m.deliver_at, m.only_endpoint_id";

    /** Whether the payload can still be read. {@link #bindExpiry} gives its arguments. */
    public static final String HAS_PAYLOAD =
            "(m.payload is not null and m.created_at > :oldest and coalesce(m.payload_expires_at > :now, true))";

    /** What a payload counts towards a page. One that is no JSON object is answered as a string, up to six times as long. */
    public static final String PAYLOAD_WEIGHT =
            Weight.ofText("m.payload") + " * case when m.is_json_object then 1 else 6 end";

    static final String EXPUNGE = """
 update postrider.message set payload = null, transformation_params = null
 where app_id = ? and id = any(?) and payload is not null""";

    /** So many can be looked up one by one. */
    public static final int FEW = 2000;

    /** A payload as it is stored. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Stored(byte[] bytes, boolean isJsonObject) {}

    private record Sized(String id, int bytes) {}

    private final Sql sql;
    private final MessageSelection selection;
    private final AuditLog audit;
    private final Clock clock;

    Messages(Sql sql, MessageSelection selection, AuditLog audit, Clock clock) {
        this.selection = selection;
        this.sql = sql;
        this.audit = audit;
        this.clock = clock;
    }

    /** Gives it without its payload. */
    public MessageOut require(Application app, String idOrEventId) {
        return find(app.id, idOrEventId).orElseThrow(() -> ApiException.notFound("message"));
    }

    public Optional<MessageOut> find(String appId, String idOrEventId) {
        String id = IdKind.MESSAGE.isId(idOrEventId)
                ? idOrEventId
                : sql.first(
                                "select message_id from postrider.message_event_id where app_id = ? and event_id = ?",
                                row -> row.text("message_id"),
                                appId,
                                idOrEventId)
                        .orElse("");
        return sql.first(
                "select " + COLUMNS + " from postrider.message m where app_id = ? and id = ?",
                MessageOut::withoutContent,
                appId,
                id);
    }

    public MessageOut withPayload(Caller caller, String appId, MessageOut message) {
        return message.withPayload(
                shown(payloads(caller, appId, List.of(message.id())).get(message.id())));
    }

    public boolean hasPayload(Caller caller, Application app, String id) {
        return !bindExpiry(
                        caller,
                        sql.named(
                                "select from postrider.message m where app_id = :app and id = :id and " + HAS_PAYLOAD))
                .set("app", app.id)
                .set("id", id)
                .list(row -> true)
                .isEmpty();
    }

    public Page<MessageOut> list(Caller caller, Application app, MessageQuery query) {
        Slice slice = query.byTime(IdKind.MESSAGE, query.after, query.before);
        List<MessageOut> rows =
                selection.select(COLUMNS, app.id, query.filter(), slice).list(MessageOut::withoutContent);
        return query.wantsContent()
                ? pageWithPayloads(caller, app, slice, rows, MessageOut::id, MessageOut::withPayload)
                : slice.page(rows, MessageOut::id);
    }

    /** Of those in the slice's range that pass a filter: all if they are {@link #FEW}, and else one more than that. */
    public List<String> firstIds(String appId, MessageFilter filter, Slice slice) {
        return selection.select("m.id", appId, filter, slice.withLimit(FEW)).list(row -> row.text("id"));
    }

    /** The same of all the application's messages, newest first. */
    public List<String> newestIds(String appId, MessageFilter filter) {
        return firstIds(appId, filter, new Slice(Slice.LOWEST, Slice.HIGHEST, FEW, Order.DESCENDING, false));
    }

    /** Makes a page of as many of the fetched rows as have room for their payloads. */
    public <T> Page<T> pageWithPayloads(
            Caller caller,
            Application app,
            Slice slice,
            List<T> fetched,
            Function<T, String> id,
            BiFunction<T, RawJson, T> withPayload) {
        List<Sized> fitting = Portions.reaching(
                Slice.FULL_PAGE_BYTES,
                sizes(
                        caller,
                        app.id,
                        fetched.stream().limit(slice.limit()).map(id).toList()),
                Sized::bytes);
        Map<String, Stored> payloads = new HashMap<>();
        for (List<Sized> portion : Portions.of(fitting, Sized::bytes)) {
            payloads.putAll(
                    payloads(caller, app.id, portion.stream().map(Sized::id).toList()));
        }
        return slice.withLimit(fitting.size())
                .page(fetched, id)
                .map(row -> withPayload.apply(row, shown(payloads.get(id.apply(row)))));
    }

    /** By id, of those that still have theirs. For one message, or one of {@link Portions}. */
    public Map<String, Stored> payloads(Caller caller, String appId, List<String> ids) {
        return bindExpiry(caller, sql.named("""
                select id, payload, is_json_object from postrider.message m
                where app_id = :app and id = any(:ids::text[]) and %s""".formatted(HAS_PAYLOAD)))
                .set("app", appId)
                .set("ids", ids)
                .list(row -> Map.entry(row.text("id"), new Stored(row.bytes("payload"), row.flag("is_json_object"))))
                .stream()
                .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Erases the payloads. Deliveries that still wait for one end as failed when their turn comes. */
    public void expunge(Caller caller, Application app, List<String> ids) {
        sql.execute(EXPUNGE, app.id, ids);
        audit.record(
                caller.actor(),
                "message.expunge",
                app.subject(ids.size() == 1 ? ids.get(0) : app.id),
                Map.of("messages", ids.size()));
    }

    public NamedQuery bindExpiry(Caller caller, NamedQuery query) {
        Instant now = clock.instant();
        return query.set("now", now).set("oldest", now.minus(caller.limits().retention()));
    }

    /** In the order of the ids. */
    private List<Sized> sizes(Caller caller, String appId, List<String> ids) {
        return bindExpiry(caller, sql.named("""
                select wanted.id, %s as bytes
                from unnest(:ids::text[]) with ordinality as wanted (id, n)
                left join postrider.message m on m.app_id = :app and m.id = wanted.id and %s
                order by n""".formatted(PAYLOAD_WEIGHT, HAS_PAYLOAD)))
                .set("ids", ids)
                .set("app", appId)
                .list(row -> new Sized(row.text("id"), row.integer("bytes")));
    }

    private static RawJson shown(@Nullable Stored payload) {
        return payload == null ? MessageOut.EXPIRED : MessageOut.shown(payload.bytes(), payload.isJsonObject());
    }
}
