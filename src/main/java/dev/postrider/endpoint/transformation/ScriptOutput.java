package dev.postrider.endpoint.transformation;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Row;
import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.HeadersOut;
import dev.postrider.endpoint.SecretReads;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.wire.egress.Header;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Says which requests were made by a script with variables. It can write them anywhere and in any encoding, and the
 * receiver can echo them, so all text of such a request and its answer is a secret. Needs a transaction.
 */
@Singleton
public final class ScriptOutput {
    /** Stands for a body or an error. */
    public static final String WITHHELD = "Hidden, because it may show a transformation's variables. Seeing it needs "
            + Permission.VIEW_SECRETS.needs() + ".";

    /** The only headers in which a script has no say, not even in their names. */
    private static final Pattern OUR_HEADERS =
            Pattern.compile("(?:webhook|svix)-(?:id|timestamp)", Pattern.CASE_INSENSITIVE);

    /** For the nodes' clocks, and for the time that a change takes to commit. */
    private static final Duration MARGIN = Duration.ofMinutes(1);

    /**
     * The requests of one endpoint that a script with variables may have made.
     *
     * @param since null if there are none
     * @param until null if it has no end
     * @param appId null if the endpoint has been erased
     */
    private record Secrecy(
            @Nullable Instant since,
            @Nullable Instant until,
            @Nullable String appId) {
        /** It ends by the message's time, since a delivery that was already taken on may still run the old script. */
        boolean covers(String messageId, Instant sentAt) {
            return since != null
                    && sentAt.isAfter(since.minus(MARGIN))
                    && (until == null || messageId.compareTo(IdKind.MESSAGE.boundary(until.plus(MARGIN))) < 0);
        }
    }

    private final Sql sql;
    private final Vault vault;
    private final Clock clock;
    private final SecretReads secretReads;

    ScriptOutput(Sql sql, Vault vault, Clock clock, SecretReads secretReads) {
        this.sql = sql;
        this.vault = vault;
        this.clock = clock;
        this.secretReads = secretReads;
    }

    /** What may be shown of such a request's headers. */
    public static HeadersOut withhold(List<Header> headers) {
        Map<String, String> ours = new LinkedHashMap<>();
        headers.stream()
                .filter(header -> OUR_HEADERS.matcher(header.name()).matches())
                .forEach(header -> ours.put(header.name(), header.value()));
        return new HeadersOut(ours, ours.isEmpty() ? List.of() : List.of("webhook-signature", "svix-signature"));
    }

    /** Whether a script with variables may have made this request of the endpoint. */
    public boolean includes(String endpointId, String messageId, Instant sentAt) {
        return secrecy(endpointId).covers(messageId, sentAt);
    }

    /** Whether any endpoint of the tenant that is not yet erased has had a script with variables. */
    public boolean existsIn(String tenantId) {
        return sql.anyRow("select from postrider.variable_use where tenant_id = ? limit 1", tenantId);
    }

    /** For one answer or page. */
    public Disclosure to(Caller caller) {
        return new Disclosure(caller);
    }

    /** Decides what one answer withholds, and audits once for each endpoint what it shows. */
    public final class Disclosure {
        private final Caller caller;
        private final Map<String, Secrecy> byEndpoint = new HashMap<>();
        private final Map<String, String> urls = new HashMap<>();
        private final Set<String> audited = new HashSet<>();

        private Disclosure(Caller caller) {
            this.caller = caller;
        }

        public boolean withholds(String endpointId, String messageId, Instant sentAt) {
            return secrecyOf(endpointId).covers(messageId, sentAt) && !allow(endpointId);
        }

        /** The endpoint's own, which stands for that of a request that is withheld. It can be long, so ask only to show it. */
        public String url(String endpointId) {
            return urls.computeIfAbsent(endpointId, ScriptOutput.this::ownUrl);
        }

        private boolean allow(String endpointId) {
            AuditLog.Subject endpoint = new AuditLog.Subject(
                    caller.tenantId(), secrecyOf(endpointId).appId(), endpointId);
            return secretReads.allow(caller, endpoint, SecretReads.Kind.VARIABLES, audited.add(endpointId));
        }

        private Secrecy secrecyOf(String endpointId) {
            return byEndpoint.computeIfAbsent(endpointId, ScriptOutput.this::secrecy);
        }
    }

    /** Call it under the endpoint's lock, before its script is replaced by {@code next}. */
    void noteChange(Endpoint endpoint, Transformation next) {
        boolean hadVariables = Transformation.of(endpoint.transformation, vault).runsWithVariables();
        if (hadVariables || next.runsWithVariables()) {
            // An older node leaves no row, so a script that it saved may have run from the start.
            Instant now = clock.instant();
            sql.execute("""
                    insert into postrider.variable_use as v (endpoint_id, tenant_id, since, until) values (?, ?, ?, ?)
                    on conflict (endpoint_id) do update set until = excluded.until""", endpoint.id, endpoint.tenantId, hadVariables ? endpoint.createdAt : now, now);
        }
    }

    private String ownUrl(String endpointId) {
        return sql.first("select url from postrider.endpoint where id = ?", row -> row.text("url"), endpointId)
                .orElse(Transformation.HIDDEN);
    }

    private Secrecy secrecy(String endpointId) {
        return sql.first("""
                select e.app_id, e.transformation, e.deleted_at is not null as deleted, v.since, v.until
                from postrider.endpoint e left join postrider.variable_use v on v.endpoint_id = e.id
                where e.id = ?""", this::secrecy, endpointId).orElse(new Secrecy(Instant.EPOCH, null, null));
    }

    private Secrecy secrecy(Row row) {
        Instant since = row.instantOrNull("since");
        if (Transformation.of(row.bytesOrNull("transformation"), vault).runsWithVariables()) {
            return new Secrecy(since == null ? Instant.EPOCH : since, null, row.text("app_id"));
        }
        // Deleting an endpoint erases its script, which may have had variables to the end.
        if (row.flag("deleted")) {
            return new Secrecy(since, null, row.text("app_id"));
        }
        Instant until = row.instantOrNull("until");
        return new Secrecy(until == null ? null : since, until, row.text("app_id"));
    }
}
