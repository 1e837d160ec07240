package dev.postrider.tenancy.idempotency;

import dev.postrider.base.crypto.Vault;
import dev.postrider.base.db.Sql;
import dev.postrider.base.json.Json;
import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.CurrentCaller;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.annotation.Priority;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.lang.reflect.Method;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jspecify.annotations.Nullable;

@Atomic
@Interceptor
@Priority(Interceptor.Priority.APPLICATION)
final class AtomicInterceptor {
    /** The first answer to a repeated request. It is thrown because it is bytes, not the method's return type. */
    static final class Replay extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final int status;
        private final byte[] body;

        Replay(int status, byte[] body) {
            super(null, null, false, false);
            this.status = status;
            this.body = body;
        }
    }

    static final class ReplayMapper {
        @ServerExceptionMapper
        Response toResponse(Replay replay) {
            Response.ResponseBuilder response = Response.status(replay.status).header("Idempotent-Replayed", true);
            return (replay.body.length == 0
                            ? response
                            : response.type(MediaType.APPLICATION_JSON_TYPE).entity(replay.body))
                    .build();
        }
    }

    private final Sql sql;
    private final Vault vault;
    private final Clock clock;
    private final CurrentCaller caller;
    private final CurrentVertxRequest request;

    AtomicInterceptor(Sql sql, Vault vault, Clock clock, CurrentCaller caller, CurrentVertxRequest request) {
        this.sql = sql;
        this.vault = vault;
        this.clock = clock;
        this.caller = caller;
        this.request = request;
    }

    @AroundInvoke
    Object run(InvocationContext call) {
        IdempotencyKey key =
                IdempotencyKey.of(caller.principal(), request.getCurrent().request());
        return sql.transaction(() -> key == null || changesNothing(call) ? call.proceed() : runOnce(key, call));
    }

    private static boolean changesNothing(InvocationContext call) {
        return call.getMethod().isAnnotationPresent(ChangesNothing.class)
                || Arrays.stream(call.getParameters())
                        .anyMatch(given -> given instanceof DryRunnable body && Boolean.TRUE.equals(body.dryRun()));
    }

    private Object runOnce(IdempotencyKey key, InvocationContext call) throws Exception {
        String ownerId = caller.principal() instanceof Caller tenant ? tenant.tenantId() : Actor.OPERATOR.id();
        Instant now = clock.instant();
        // A concurrent duplicate waits here until the first request has committed or rolled back.
        int claimed = sql.execute("""
                insert into postrider.idempotency_key as taken (digest, owner_id, expires_at) values (?, ?, ?)
                on conflict (digest, owner_id) do update set expires_at = excluded.expires_at
                    where taken.expires_at <= ?""", key.digest(), ownerId, now.plus(IdempotencyKey.LIFETIME), now);
        if (claimed == 0) {
            throw sql.one(
                    "select status, answer from postrider.idempotency_key where digest = ? and owner_id = ?",
                    row -> new Replay(row.integer("status"), vault.open(row.bytes("answer"))),
                    key.digest(),
                    ownerId);
        }
        Object result = call.proceed();
        Object entity = result instanceof RestResponse<?> response ? response.getEntity() : result;
        sql.execute(
                "update postrider.idempotency_key set status = ?, answer = ? where digest = ? and owner_id = ?",
                status(call.getMethod(), result),
                vault.seal(entity == null ? new byte[0] : Json.bytes(entity)),
                key.digest(),
                ownerId);
        return result;
    }

    private static int status(Method method, @Nullable Object result) {
        if (result instanceof RestResponse<?> response) {
            return response.getStatus();
        }
        ResponseStatus declared = method.getAnnotation(ResponseStatus.class);
        return declared != null ? declared.value() : result == null ? 204 : 200;
    }
}
